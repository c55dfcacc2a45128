"""DHS individual recode files. Women's rows stay in memory, and only aggregates leave."""

from loaders.recode.file import recode_format
from loaders.recode.loader import RECODE_CITATION, RECODE_SOURCE, read_recode

__all__ = ["RECODE_CITATION", "RECODE_SOURCE", "read_recode", "recode_format"]
