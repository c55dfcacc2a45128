"""A stand-in for the DHS Program API on loopback, with its quirks and with faults to order."""

import csv
import itertools
import json
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

ISO3 = {"BD": "BGD", "NP": "NPL", "NI": "NER", "NM": "NAM", "KE": "KEN"}


def api_row(survey, indicator, value, category="Total", label="Total", **more):
    """A row in the API's layout."""
    return {
        "SurveyId": survey,
        "IndicatorId": indicator,
        "Value": value,
        "CharacteristicCategory": category,
        "CharacteristicLabel": label,
        "IsPreferred": 1,
        "DenominatorUnweighted": "",
        "CILow": "",
        "CIHigh": "",
    } | more


def survey_rows(survey):
    """Made-up figures that give every index for the nation, and two for each region."""
    rows = [api_row(survey, "ED_LITR_W_LIT", 60)]
    for category, label in (("Total", "Total 15-49"), ("Region", "Hills"), ("Region", "Plains")):
        for indicator, value in {
            "FE_FRTR_W_TFR": 3.5,
            "FP_CUSM_W_ANY": 50,
            "FP_CUSM_W_PIL": 50,
            "FE_PPID_W_MDI": 6.5,
        }.items():
            rows.append(api_row(survey, indicator, value, category, label))
    for age in range(15, 50, 5):
        rows.append(api_row(survey, f"FE_FRTR_W_A{age}", 100))
        group = "Age (5-year groups)", f"{age}-{age + 4}"
        rows.append(api_row(survey, "MA_MSTA_W_UNI", 80, *group))
    return rows


def panel_rows(path):
    """The TFR and prevalence of a sheet of the panel, in the API's layout."""
    indicators = {"tfr": "FE_FRTR_W_TFR", "cpr_percent": "FP_CUSM_W_ANY"}
    with path.open(encoding="utf-8") as file:
        return [
            api_row(row["survey"], indicators[row["measure"]], row["value"])
            for row in csv.DictReader(file)
            if row["measure"] in indicators and not (row["age"] or row["subgroup"])
        ]


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def found(self, resource, asked):
        rows = self.server.rows
        surveys = sorted({row["SurveyId"] for row in rows} | self.server.bare_surveys)
        if resource == "countries":
            codes = sorted({survey[:2] for survey in surveys})
            return [{"DHS_CountryCode": c, "ISO3_CountryCode": ISO3.get(c, "")} for c in codes]
        if resource == "surveys":
            wanted = asked.get("countryIds")
            return [{"SurveyId": s} for s in surveys if not wanted or s[:2] in wanted.split(",")]
        return [
            row | {"DataId": next(self.server.data_ids)}
            for row in rows
            if row["SurveyId"] in asked.get("surveyIds", row["SurveyId"]).split(",")
            and row["SurveyId"][:2] in asked.get("countryIds", row["SurveyId"][:2]).split(",")
            and row["IndicatorId"] in asked["indicatorIds"].split(",")
            and (asked.get("breakdown") == "all" or row["CharacteristicCategory"] == "Total")
        ]

    def do_GET(self):
        url = urlsplit(self.path)
        resource, asked = url.path.rpartition("/")[2], dict(parse_qsl(url.query))
        self.server.asked.append(asked | {"time": time.monotonic(), **self.headers})
        rows, page = self.found(resource, asked), int(asked.get("page", 1))
        size = min(int(asked.get("perPage", 100)), self.server.page_size)
        data = rows[(page - 1) * size : page * size]
        reply = {
            "TotalPages": -(-len(rows) // size),
            "RecordsReturned": len(data),
            "RecordCount": len(rows),
            "Page": str(page),
            "Data": data,
        }
        # A fault may give a status, a body and headers, or some fields of the reply.
        fault = self.server.fault(asked, reply) if resource == "data" else None
        if len(self.path) > 1000:
            fault = 404, "The address is too long.", {}
        if not isinstance(fault, tuple):
            fault = 200, json.dumps(reply | (fault or {})), {}
        status, body, headers = fault
        if not status:  # The line goes dead.
            return
        with suppress(OSError):
            self.send_response(status)
            for name, value in ({"Content-Length": len(body)} | headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body.encode())


@contextmanager
def serving(rows, page_size=10, context=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.rows, server.page_size, server.bare_surveys = rows, page_size, set()
        server.asked, server.data_ids = [], itertools.count()
        server.fault = lambda asked, reply: None
        if context:
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.url = f"http{'s' if context else ''}://127.0.0.1:{server.server_port}/rest/dhs/"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
