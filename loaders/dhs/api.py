"""A client of the DHS Program API that gives a whole reply or an error."""

import json
from functools import partial
from typing import Any

from loaders.cells import limits
from loaders.cells.web import ApiError, Client, RetryableError

API_URL = "https://api.dhsprogram.com/rest/dhs/"

Row = dict[str, Any]


class Api(Client):
    def _download(self, resource: str, parameters: dict[str, str]) -> bytes:
        body = bytearray()
        with self.stream(resource, parameters) as response:
            for chunk in response.iter_bytes():
                body += chunk
                limits.check(resource, len(body), limits.API_REPLY_BYTES, "bytes in a reply")
        return bytes(body)

    def _page(
        self, resource: str, parameters: dict[str, str], page: int
    ) -> tuple[int, int, list[Row]]:
        """The number of pages and of rows in the whole reply, and this page's rows."""
        body = self._download(
            resource, parameters | {"f": "json", "perPage": "5000", "page": str(page)}
        )
        try:
            reply = json.loads(body)
            pages, count, rows = int(reply["TotalPages"]), int(reply["RecordCount"]), reply["Data"]
            is_sound = (
                all(isinstance(row, dict) for row in rows)
                and len(rows) == int(reply.get("RecordsReturned", len(rows)))
                and (not count or (rows and int(reply.get("Page", page)) == page))
            )
        except (ValueError, TypeError, KeyError, RecursionError):
            raise RetryableError("The reply is cut short, or is not the API's JSON.") from None
        if not is_sound:
            raise RetryableError(f"Page {page} of the reply lacks rows, or is another page.")
        return pages, count, list(rows)

    def rows(self, resource: str, **parameters: str) -> list[Row]:
        """Every row of a query, checked against the number that the API promised."""
        pages, count, rows = self.with_retries(partial(self._page, resource, parameters, 1))
        limits.check(resource, pages, limits.API_PAGES, "pages in a reply")
        limits.check(resource, count, limits.API_ROWS, "rows in a reply")
        for page in range(2, pages + 1):
            if len(rows) <= count:
                rows += self.with_retries(partial(self._page, resource, parameters, page))[2]
        if len(rows) != count:
            raise ApiError(f"The API promised {count:,} rows, and sent {len(rows):,}.")
        return rows
