"""What a sentence is about, as a code, so that an output can choose sentences without reading."""

from collections.abc import Iterable
from enum import Enum, auto


class Topic(Enum):
    CITATION = auto()
    CREDIT = auto()
    # A caveat that changes what a reader would conclude. The short answer has only these.
    LIMIT = auto()
    # A finding or a note that the short answer leaves out.
    DETAIL = auto()


class Sentence(str):
    """Text with its topic. After its `lead`, advice has a `command`. A citation has a `source`."""

    topic: Topic | None = None
    source: str = ""
    lead: str = ""
    command: str = ""


def about(topic: Topic | None, text: str) -> Sentence:
    sentence = Sentence(text)
    sentence.topic = topic
    return sentence


def limit(text: str) -> Sentence:
    return about(Topic.LIMIT, text)


def detail(text: str) -> Sentence:
    return about(Topic.DETAIL, text)


def citation(source: str, text: str) -> Sentence:
    sentence = about(Topic.CITATION, f"Source {source}: {text}")
    sentence.source, sentence.lead = source, text
    return sentence


def advice(lead: str, command: str, topic: Topic | None = None) -> Sentence:
    sentence = about(topic, f"{lead}: `{command}`")
    sentence.lead, sentence.command = lead, command
    return sentence


def _is_about(sentence: str, topics: tuple[Topic, ...]) -> bool:
    return isinstance(sentence, Sentence) and sentence.topic in topics


def only_about(sentences: Iterable[str], *topics: Topic) -> list[str]:
    return [sentence for sentence in sentences if _is_about(sentence, topics)]


def not_about(sentences: Iterable[str], *topics: Topic) -> list[str]:
    return [sentence for sentence in sentences if not _is_about(sentence, topics)]


def cited_sources(sentences: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(s.source for s in sentences if isinstance(s, Sentence) and s.source))
