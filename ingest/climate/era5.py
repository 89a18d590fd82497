"""Series of single points from the Climate Data Store, through `cdsapi`, at the address that the user has set."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ...models.climate.route_points import Node
from ...models.core.errors import HindseaError

DATASET = "reanalysis-era5-single-levels-timeseries"
FIRST_YEAR = 1940
VARIABLES = (
    "significant_height_of_combined_wind_waves_and_swell",
    "mean_wave_period",
    "10m_u_component_of_wind",
    "10m_v_component_of_wind",
)

_SITE = "https://cds.climate.copernicus.eu"
_HOW_TO_SET_UP = (
    f'Register at {_SITE}, and put two lines in ~/.cdsapirc: "url: {_SITE}/api", and "key:" followed by your '
    "personal access token. Or set CDSAPI_URL and CDSAPI_KEY."
)
_TRIES, _PAUSE_S = 4, 10
"""For a call that meets a lost connection or a busy server. The client's own are 500 tries, two minutes apart."""


class RequestFailedError(HindseaError):
    """One request failed, as they do now and then. Another may succeed."""


class DataStore:
    """No error or message that passes through here holds the key."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        """This contacts nothing. `tell` is given the service's own warnings, each once."""
        try:
            import cdsapi.api
        except ImportError:
            raise HindseaError(
                'Fetching ERA5 needs cdsapi. Install Hindsea with its extra: pip install ".[era5]".'
            ) from None
        try:
            self.url, self._key, self._verify = cdsapi.api.get_url_key_verify(None, None, None)
        except Exception:  # cdsapi raises no class of its own
            self.url = self._key = ""
        if not (self.url and self._key.strip()):
            raise HindseaError(f"There is no address and key for the Climate Data Store. {_HOW_TO_SET_UP}")
        self._key = self._key.strip()
        if ":" in self._key or not (self._key.isascii() and self._key.isprintable()):
            raise HindseaError(
                f"The key is no personal access token: it may be of the old form UID:KEY. {_HOW_TO_SET_UP}"
            )
        self._tell, self._told, self._client = tell, set(), None

    def download(self, node: Node, years: range, target: Path) -> None:
        """Wait for the answer, and save it. Raises `RequestFailedError` where it is worth trying again."""
        import requests

        request = {
            "variable": list(VARIABLES),
            "location": {"latitude": node.lat, "longitude": node.lon},
            "date": [f"{years[0]}-01-01/{years[-1]}-12-31"],
            "data_format": "netcdf",
        }
        try:
            self._connected().retrieve(DATASET, request, str(target))
        except requests.HTTPError as error:
            raise self._refusal(getattr(error.response, "status_code", 0), self._plain(error)) from None
        except (requests.ConnectionError, requests.Timeout, requests.exceptions.InvalidURL) as error:
            raise HindseaError(f"{self.url} cannot be reached: {self._plain(error)} Check the network.") from None
        except Exception as error:
            if isinstance(error, OSError) and error.errno:  # the disk's fault
                raise
            raise RequestFailedError(self._plain(error)) from None

    def _connected(self) -> Any:
        import cdsapi
        import requests

        if self._client is None:
            # It asks for the service's notices, and warns if it gets none. The first request says what is wrong.
            with warnings.catch_warnings(action="ignore"):
                self._client = cdsapi.Client(
                    url=self.url,
                    key=self._key,
                    verify=self._verify,
                    quiet=True,
                    progress=False,
                    retry_max=_TRIES,
                    sleep_max=_PAUSE_S,
                    session=requests.Session(),
                    debug_callback=_ignore,  # it would be given the key
                    info_callback=_ignore,
                    warning_callback=self._warn,
                    error_callback=self._warn,
                )
        return self._client

    def _refusal(self, status: int, said: str) -> HindseaError:
        if "licence" in said.casefold() or "license" in said.casefold():
            return HindseaError(
                f"You have not accepted ERA5's licence. Log in, and accept it at the foot of "
                f"{_SITE}/datasets/{DATASET}?tab=download. The service said: {said}"
            )
        if status in (401, 403):
            return HindseaError(f"{self.url} refuses the key: {said} {_HOW_TO_SET_UP}")
        if status == 404:
            return HindseaError(f"{self.url} does not have {DATASET}: {said} {_HOW_TO_SET_UP}")
        return RequestFailedError(said)

    def _warn(self, message: object, *_: object) -> None:
        if (text := self._plain(message)) not in self._told:
            self._told.add(text)
            self._tell(f"The Climate Data Store says: {text}")

    def _plain(self, said: object) -> str:
        text = " ".join((str(said) or type(said).__name__).replace(self._key, "[key]").split())
        return f"{text[:400].rstrip('.')}."


def _ignore(*_: object) -> None:
    pass
