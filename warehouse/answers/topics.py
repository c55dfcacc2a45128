"""What a sentence is about, as a code, so that an output can choose sentences without reading."""

from collections.abc import Iterable
from enum import Enum, auto


class Topic(Enum):
    CITATION = auto()
    SOURCE_CAVEAT = auto()
    CREDIT = auto()
    ASSUMPTION = auto()
    DATES = auto()
    PREDICTED = auto()
    DIVIDEND = auto()
    ADVICE = auto()


class Sentence(str):
    """Text with its topic. Advice also has its `lead`, and the `command` that follows it."""

    topic: Topic
    lead: str = ""
    command: str = ""


def about(topic: Topic, text: str) -> Sentence:
    sentence = Sentence(text)
    sentence.topic = topic
    return sentence


def advice(lead: str, command: str) -> Sentence:
    sentence = about(Topic.ADVICE, f"{lead}: `{command}`")
    sentence.lead, sentence.command = lead, command
    return sentence


def is_about(sentence: str, *topics: Topic) -> bool:
    return isinstance(sentence, Sentence) and sentence.topic in topics


def only_about(sentences: Iterable[str], *topics: Topic) -> list[str]:
    return [sentence for sentence in sentences if is_about(sentence, *topics)]


def not_about(sentences: Iterable[str], *topics: Topic) -> list[str]:
    return [sentence for sentence in sentences if not is_about(sentence, *topics)]
