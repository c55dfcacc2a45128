"""Turn the names of countries and world regions into countries."""

from collections.abc import Sequence
from typing import NamedTuple

from loaders.errors import BadValue, WarehouseError, quoted, suggestion
from loaders.observations.names import fold, reference, spellings
from warehouse.database.reading import Database

ALL_COUNTRIES = "All countries"


class Country(NamedTuple):
    iso3: str
    name: str
    continent: str | None
    world_region: str | None

    @property
    def is_of_dhs(self) -> bool:
        return any(row["country_iso3"] == self.iso3 for row in reference("dhs_countries"))


def stored_countries(database: Database) -> list[Country]:
    return database.records(
        Country,
        "select country_iso3 as iso3, country as name, continent, world_region from countries",
    )


def _among(countries: list[Country], name: str) -> Country | None:
    return next((c for c in countries if fold(name) in (fold(c.name), c.iso3.lower())), None)


def known_country(database: Database, name: str) -> Country:
    """A country, whether or not the warehouse has figures for it."""
    if stored := _among(stored_countries(database), name):
        return stored
    from loaders.observations import countries  # Slow, so only for other spellings.

    return Country(*countries.country(countries.find_country(name))[:4])


def stored_country(database: Database, name: str) -> Country:
    country = known_country(database, name)
    if not _among(stored_countries(database), country.iso3):
        raise WarehouseError(
            f"There are no figures for {country.name}. Get them with "
            f"`warehouse fetch {country.iso3}` or `warehouse load FILE`."
        )
    return country


def whole_names(database: Database, words: Sequence[str]) -> list[str]:
    """Names that were typed without quotes, put together again."""
    stored = stored_countries(database)
    if all(_among(stored, word) for word in words):
        return list(words)
    from loaders.observations.countries import join_names

    return join_names(words)


def _region(text: str) -> dict[str, str]:
    regions = reference("world_regions")
    names = spellings(regions, "region")
    if fold(text) not in names:
        known = f" There are: {', '.join(row['region'] for row in regions)}."
        raise BadValue(
            f"There is no world region {quoted(text)}.{suggestion(text, names) or known}"
        )
    [region] = [row for row in regions if row["region"] == names[fold(text)]]
    return region


def area_name(text: str) -> str:
    """A UN region of any level, or all countries."""
    if fold(text) in ("all", "all countries", "world"):
        return ALL_COUNTRIES
    return _region(text)["region"]


def in_region(database: Database, text: str) -> list[Country]:
    """The countries that have figures, in a UN region of any level."""
    name = area_name(text)
    if name == ALL_COUNTRIES:
        return stored_countries(database)
    listed_codes = _region(name)["countries"].split()
    members = [
        country
        for country in stored_countries(database)
        if name in (country.continent, country.world_region) or country.iso3 in listed_codes
    ]
    if not members:
        raise WarehouseError(
            f"No country of {name} has figures. `warehouse fetch --all --national` gets them."
        )
    return members
