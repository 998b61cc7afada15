"""Points each official client at the server of clients.rs, whose port on loopback is the argument."""

import sys

import anthropic
import azure.core
import azure.core.exceptions
import azure.core.pipeline.transport
import azure.core.rest
import google.api_core.exceptions
import oauthlib.oauth2
import openai
import requests
import stripe

KEY = "dummy"
TIMEOUT = 30
MESSAGES = {
    "declared": 'qty must be "1" to 9 ☕',
    "limited": "slow down",
    "missing": "Not Found",
    "hidden": "Ledger Down",
    "foreign": "Internal Server Error",
}

stripe.enable_telemetry = False
session = requests.Session()
session.trust_env = False


def raised(kind, call):
    try:
        call()
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__} was raised")


def read_openai(url):
    http = openai.DefaultHttpxClient(trust_env=False)
    client = openai.OpenAI(base_url=url, api_key=KEY, max_retries=0, timeout=TIMEOUT, http_client=http)
    error = raised(openai.APIStatusError, client.models.list)
    return error, dict(
        code=error.code, message=error.body["message"], type=error.type, param=error.param, id=error.request_id
    )


def read_anthropic(url):
    http = anthropic.DefaultHttpxClient(trust_env=False)
    client = anthropic.Anthropic(
        base_url=url, api_key=KEY, max_retries=0, timeout=TIMEOUT, http_client=http, open_telemetry=False
    )
    error = raised(anthropic.APIStatusError, client.models.list)
    return error, dict(code=error.type, message=error.api_message, id=error.request_id)


def read_stripe(url):
    http = stripe.RequestsClient(session=session, timeout=TIMEOUT)
    addresses = dict.fromkeys(["api", "connect", "files", "meter_events"], url)
    client = stripe.StripeClient(KEY, base_addresses=addresses, max_network_retries=0, http_client=http)
    error = raised(stripe.StripeError, client.v1.customers.list)
    body = error.error
    return error, dict(code=body.code, message=error.user_message, type=body.type, param=body.param, id=error.request_id)


def read_google(url):
    error = google.api_core.exceptions.from_http_response(session.get(url, timeout=TIMEOUT))
    details = {detail["@type"].rpartition(".")[2]: detail for detail in error.details}
    return error, dict(
        code=error.reason,
        message=error.message.removeprefix(f"GET {url}: "),
        metadata=error.metadata,
        issues=details.get("BadRequest", {}).get("fieldViolations"),
        wait=details.get("RetryInfo", {}).get("retryDelay"),
    )


def read_azure(url):
    transport = azure.core.pipeline.transport.RequestsTransport(
        use_env_settings=False, connection_timeout=TIMEOUT, read_timeout=TIMEOUT
    )
    # Retries and telemetry are policies.
    client = azure.core.PipelineClient(url, policies=[], transport=transport)
    response = client.send_request(azure.core.rest.HttpRequest("GET", url))
    error = raised(azure.core.exceptions.HttpResponseError, response.raise_for_status)
    body = error.error
    assert response.headers["x-ms-error-code"] == body.code
    issues = [(detail.target, detail.message) for detail in body.details]
    return error, dict(code=body.code, message=body.message, issues=issues, fields=body.innererror)


def read_oauth2(url):
    client = oauthlib.oauth2.BackendApplicationClient(KEY)
    response = session.post(url, data=client.prepare_request_body(), timeout=TIMEOUT)
    error = raised(oauthlib.oauth2.OAuth2Error, lambda: client.parse_request_body_response(response.text))
    return error, dict(code=error.error, message=error.description)


# For each preset and case: the class, the code, and what else the client must have read.
EXPECTED = {
    read_openai: {
        "declared": ("BadRequestError", "bad_quantity", dict(type="invalid_request_error", param="qty")),
        "limited": ("RateLimitError", "too_many_requests", dict(type="rate_limit_error", param=None)),
        "missing": ("NotFoundError", "not_found", {}),
        "hidden": ("InternalServerError", "ledger_down", dict(type="server_error", id="id-1")),
        "foreign": ("InternalServerError", "internal_server_error", {}),
    },
    read_anthropic: {
        "declared": ("BadRequestError", "bad_quantity", {}),
        "limited": ("RateLimitError", "rate_limit_error", {}),
        "missing": ("NotFoundError", "not_found_error", {}),
        "hidden": ("ServiceUnavailableError", "api_error", dict(id="id-1")),
        "foreign": ("InternalServerError", "api_error", {}),
    },
    read_stripe: {
        "declared": ("InvalidRequestError", "bad_quantity", dict(type="invalid_request_error", param="qty")),
        "limited": ("RateLimitError", "too_many_requests", {}),
        "missing": ("InvalidRequestError", "not_found", {}),
        "hidden": ("APIError", "ledger_down", dict(type="api_error", id="id-1")),
        "foreign": ("APIError", "internal_server_error", {}),
    },
    read_google: {
        "declared": (
            "BadRequest",
            "bad_quantity",
            dict(metadata={"param": "qty", "most": "9"}, issues=[{"field": "qty", "description": "too many"}]),
        ),
        "limited": ("TooManyRequests", "TOO_MANY_REQUESTS", dict(wait="3s")),
        "missing": ("NotFound", "NOT_FOUND", {}),
        "hidden": ("ServiceUnavailable", "LEDGER_DOWN", {}),
        "foreign": ("InternalServerError", "INTERNAL_SERVER_ERROR", {}),
    },
    read_azure: {
        "declared": (
            "HttpResponseError",
            "bad_quantity",
            dict(issues=[("qty", "too many")], fields={"param": "qty", "most": 9}),
        ),
        "limited": ("HttpResponseError", "TooManyRequests", {}),
        "missing": ("HttpResponseError", "NotFound", {}),
        "hidden": ("HttpResponseError", "LedgerDown", {}),
        "foreign": ("HttpResponseError", "InternalServerError", {}),
    },
    # oauthlib raises the first of its classes that has the code.
    read_oauth2: {
        "declared": ("CustomOAuth2Error", "bad_quantity", {}),
        "limited": ("TemporarilyUnavailableError", "temporarily_unavailable", {}),
        "missing": ("InvalidClientIdError", "invalid_request", {}),
        "hidden": ("TemporarilyUnavailableError", "temporarily_unavailable", {}),
        "foreign": ("ServerError", "server_error", {}),
    },
}


def main(port):
    failures = 0
    for read, cases in EXPECTED.items():
        preset = read.__name__.removeprefix("read_")
        for case, (kind, code, more) in cases.items():
            error, found = read(f"http://127.0.0.1:{port}/{preset}/{case}")
            expected = {"class": kind, "code": code, "message": MESSAGES[case], "leaks": False, **more}
            found = {"class": type(error).__name__, "leaks": "db.internal" in str(error), **found}
            if all(found[key] == value for key, value in expected.items()):
                print("ok", preset, case)
            else:
                failures += 1
                print("FAILED", preset, case, "expected", ascii(expected), "found", ascii(found))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
