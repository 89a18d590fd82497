"""The words of a header, reduced to standard terms: "Hdg", "gyro" and "heading" are one."""

import re
import unicodedata
from functools import lru_cache

from ....models.core.units import UNITS
from ...text.numbers import plain
from ...text.patterns import deferred
from ...text.units import unit_pattern

UNKNOWN = "?"

_SIMPLE_UNITS = ("m", "ft", "cm", "kn", "g", "deg", "rad", "min", "s", "h")
_COMPOUND_UNITS = {"m/s2": "mss", "m/s": "mps", "km/h": "kph", "mph": "mph", "mg": "mg"}
"""Each with the single word that is put in its place."""

SYNONYMS = {
    # What is logged.
    "vessel": "vessel ship ships vsl mv tug schip schiff navire buque",
    "name": "name naam",
    "callsign": "callsign",
    "imo": "imo mmsi",
    "date": "date datum dato fecha",
    "time": "time stamp timestamp datetime dtg tijd zeit uhrzeit heure hora tid",
    "year": "year yr yyyy",
    "month": "month mon mo",
    "day": "day dy",
    "zone": "zone tz timezone",
    "offset": "offset diff difference",
    "zd": "zd",
    "lat": "lat latitude breedte breite latitud",
    "lon": "lon long lng longitude lengte lange laenge longitud",
    "position": "position pos posn psn posit coordinates positie",
    "heading": "heading hdg head gyro",
    "course": "course steering cog crs cse co cmg koers kurs",
    "wind": "wind winds wnd vent viento",
    "sea": "sea seas windsea zee see seegang",
    "wave": "wave waves wv golf wellen",
    "swell": "swell swells swl deining dunung duenung houle",
    "roll": "roll rolling slingeren rollen",
    "pitch": "pitch pitching stampen stampfen",
    "heave": "heave heaving",
    "heel": "heel list",
    "acceleration": "acceleration accelerations accel acc",
    "x": "x longitudinal surge",
    "y": "y transverse lateral sway",
    "vertical": "vertical vert",
    "measured": "measured",
    "instrument": "instrument instrumental measurement meas radar buoy sensor gauge recorder altimeter laser wamos "
    "waverider wavex miros radac sbwr",
    "interval": "interval",
    # Which aspect of it.
    "height": "height heights ht hgt hoogte hohe hoehe",
    "period": "period periods per prd periode",
    "direction": "direction dir dirn drn from richting richtung",
    "speed": "speed spd velocity vel snelheid fahrt geschwindigkeit",
    "ground": "sog ground gps smg",
    "water": "stw",
    "force": "force strength kracht starke",
    "state": "state condition",
    "angle": "angle amplitude amplitudes ampl amp motion motions movements",
    "max": "max maximum maximal highest largest extreme greatest worst heaviest strongest",
    "peak": "peak",
    "gust": "gust gusts gusting",
    "mean": "mean avg average ave av sustained typical normal",
    "significant": "significant sig sign signif",
    "total": "total combined",
    "first": "1 1st primary first",
    "second": "2 2nd secondary",
    "true": "true t",
    "relative": "relative rel",
    "apparent": "apparent app",
    "towards": "to towards toward",
    "single": "single sa",
    "double": "double dbl da",
    "side": "port portside stb stbd starboard ps sb bb backbord steuerbord bakboord stuurboord",
    "utc": "utc gmt z ut zulu",
    "local": "local lt smt zt",
    "noon": "noon",
    "hemisphere": "hemisphere hem hemi",
    "north": "n north",
    "east": "e east",
    "south": "south",
    "west": "w west",
    # Scales and forms. Units are spelt as everywhere else.
    "douglas": "douglas dss",
    "bft": "bft bf beaufort bfs",
    "min": "minimum",
    "deg": "grad",  # German. To an instrument it would be a 400th of a circle.
    "dmy": "dmy",
    "mdy": "mdy",
    "ymd": "ymd",
    "ddmm": "ddmm",
    "dd.mm": "dotmm",
    # What makes a column something other than an observation, even from the row above.
    "forecast": "forecast forecasted fcst predicted prediction design limit limits allowable hindcast planned "
    "forecasts outlook expected expect expecting anticipated tomorrow warranted charter cp criteria "
    "allowed permitted permissible threshold example guidance hint",
    "temperature": "temp temps temperature temperatures",
    "other": "eta etd next destination currents current engine propeller ordered instructed required departure arrival",
    "": "of the in at and obs observed observation observations report reported actual value values scale no number "
    "decimal dec weather navigation nav details data compass points visual estimated est id by crew steered",
}
IN_OTHER_LANGUAGES = {
    "vessel": "schiffs scheeps skip fartyg nave navio barco",
    "name": "nom nombre navn",
    "time": "klokke klokkeslett kl",
    "local": "bord orts boord lokal lokale locale",
    "lat": "bredde breddegrad breitengrad breedtegraad",
    "lon": "lengde lengdegrad langengrad lengtegraad",
    "position": "posicion posisjon",
    "heading": "cap",
    "course": "rumbo",
    "wind": "vind",
    "sea": "zeegang windsee windzee sjo mer",
    "wave": "welle golven bolge vague vagues ola olas oleaje",
    "swell": "donning",
    "roll": "slinger rulling roulis balanceo",
    "pitch": "stampf stamping tangage cabeceo",
    "height": "hoyde hauteur altura",
    "period": "periodo",
    "direction": "retning direccion",
    "speed": "vaart fart hastighet vitesse velocidad",
    "force": "staerke sterkte styrke fuerza",
    "state": "etat estado",
    "angle": "winkel hoek",
    "max": "maks",
    "gust": "boen boeen boe stoten vlagen rafales rachas",
    "mean": "mittel mittlere gem gemiddeld gemiddelde",
    "significant": "signifikante significante significative",
}
_TERMS = {word: term for term, words in SYNONYMS.items() for word in words.split()}
_TERMS |= {word: term for term, words in IN_OTHER_LANGUAGES.items() for word in words.split()}
_TERMS |= {word: unit for unit in _SIMPLE_UNITS for word in (unit, *UNITS[unit].names)}
_TERMS |= {word: unit for unit, word in _COMPOUND_UNITS.items()}

_OPENS_A_COMPOUND = {"wind", "wave", "sea", "swell", "roll", "pitch", "heave", "gust", "max", "vessel", "local", "time"}

_PHRASES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\bship'?s? (?:mean )?(?=time|date)|\bzone (?=time\b)|\bboard (?=time)|\bl\.t\b", "local "),
        (r"(?<=[a-z])'s\b", ""),
        (r"^m ?[/.] ?v\b", "vessel"),
        (r"\b(?:at )?(?:the )?end of (?:the )?watch\b", ""),
        (r"(?:(?<=wind )|(?<=force ))\(?b\)?$", "bft"),
        (r"\bmar de (?:fondo|leva)\b", "swell"),
        (r"(?:^|(?<=la )|(?<=del ))mar\b(?!\W*\d)", "sea"),
        (r"(?<=\w )(?:de la|de|du|del|der|des|van) (?=\w)", ""),
        (r"\b(?:uber|ueber|over de|u\.) ?gr[uo]nd\b|\bfug\b", "sog"),
        (r"\bkug\b|\brwk\b", "course"),
        (r"\b(?:lt|smt) ?- ?(?:utc|gmt)\b", "utc offset"),
        (r"\b(?:p|ps|port) ?/ ?(?:s|sb|stbd)\b|(?<=roll )\(?p\b(?!-p)", "port"),
        (r"\bdd?[-/. ]?m{2,3}[-/. ]?y{2,4}\b", "dmy"),
        (r"\bmm?[-/. ]?dd?[-/. ]?y{2,4}\b", "mdy"),
        (r"\by{2,4}[-/. ]?mm[-/. ]?dd\b", "ymd"),
        (r"\bhh[:.]?mm(?::?ss)?\b", "time"),
        (r"\bd{2,3}mm(?:\.m+)?\b", "ddmm"),
        (r"\bd{2,3}\.mm\b", "dotmm"),
        (r"\bd{2,3}[-° ]+mm(?:\.m+)?'?|\bd{2,3}\.d+\b|\bdms\b|(?<=deg )m s\b|\b0+ ?- ?3(?:59|60)\b|\bwgs ?84\b", ""),
        *((unit_pattern(unit), word) for unit, word in _COMPOUND_UNITS.items()),
        (r"\b0 ?- ?12\b", "bft"),
        (r"\b0 ?- ?9\b", "douglas"),
        (r"^n ?/? ?s$|^e ?/? ?w$|\bn ?/ ?s\b|\be ?/ ?w\b|\bns\b|\bew\b", "hemisphere"),
        (r"\bcall sign\b", "callsign"),
        (r"\bhours (?:from|ahead of) (?=utc|gmt)", "zone "),
        (r"\bav[eg]?(?=spd|speed)", "mean "),
        (r"\bc/p\b|\bnext \d+ ?(?:h|days?\b)|\bgood weather\b", "forecast "),
        (r"\bzone desc(?:r|ription)?\b|\bz\.d\b", "zd"),
        (r"\b(?:utc|gmt) ?(?:\+ ?/? ?-|±)|(?:\+ ?/? ?-|±) ?(?:utc|gmt)\b", "offset"),
        (r"\bpeak[- ]to[- ]peak\b|\bp[-2]p\b|\bside[- ]to[- ]side\b|\bout[- ]to[- ]out\b", "double"),
        (r"±|\+/-", " single "),
        (r"\b(?:speed )?over (?:the )?ground\b|\bmade good\b", "sog"),
        (r"\bthrough (?:the )?water\b|\blog(?= speed)", "stw"),
        (r"\b10[- ]?min\b", "mean"),
        (r"\bsecond(?= swell)", "2nd"),
        (r"\bhm[0o]\b", "instrument significant height"),
        (r"\bwa ?mo ?s(?: ?(?:ii|2))?\b|\bwave ?(?:rider|x)\b|\bx-? ?band\b", "instrument"),
        (r"\bhs\b|\bhsig\b|\bswh\b|\bh ?1/3\b", "significant height"),
        (r"\bhmax\b", "max height"),
        (r"\bt[zp]\b(?= ?[(\[]?s(?:ec)?\b)|^tp$", "wave period"),
        (r"\btws\b|\bwspd\b", "true wind speed"),
        (r"\btwd\b|\bwdir\b", "true wind direction"),
        (r"\baws\b", "apparent wind speed"),
        (r"\bawa\b", "apparent wind direction"),
        (r"\bsw\.? ?(?=ht\b|hgt|height|dir|per)", "swell "),
        (r"^w ?[/.] ?(?=dir|force|speed)", "wind "),
        (r"\(r\)", " relative "),
        (r"°", " deg "),
        (r"''|[\"\u201d]", " sec "),
        (r"['\u2019\u2032]", " min "),
    )
]
_REMARK = (
    r"(?:remarks?|rmks?|comments?|commentary|notes?|narrative|bemerkung(?:en)?|anmerkung(?:en)?|kommentare?"
    r"|opmerking(?:en)?|bijzonderheden|remarques?|commentaires?|observaciones|observa[cç][oõ]es|comentarios?|notas?"
    r"|osservazioni|merknad(?:er)?|bem[aæ]rkninger|uwagi|примечани[ея]|备注|備考|비고)"
)
_REMARKS = deferred(rf"{_REMARK}\b[^:]{{0,40}}|[^:]{{0,40}}\b{_REMARK}\W?\d?|observations|free text")
_BRACKETS = deferred(r"[(\[].*?[)\]]")
_CAMEL = deferred(r"(?<=[a-z]{2})(?=[A-Z])")
_WORD = deferred(r"[^\W\d]+|\d+(?:st|nd)?|%")
_OFFSET = deferred(r"\b(?:utc|gmt) ?([-+] ?\d{1,2}(?:[:.]?\d{1,2})?)(?: ?h(?:rs?|ours)?\b)?")


def names_remarks(label: str) -> bool:
    """Whether a header starts or ends with a word for remarks. "Wind (see note)" does neither."""
    text = _BRACKETS.sub("", _CAMEL.sub(" ", plain(label[:200])).lower().replace("_", " "))
    return bool(_REMARKS.fullmatch(" ".join(text.split()).strip(".:* ")))


@lru_cache(maxsize=20_000)
def terms_in(label: str) -> frozenset[str]:
    """The terms in a header's text. A word that is not known gives `UNKNOWN`; `UTC+2` gives itself."""
    text = unicodedata.normalize("NFKD", _CAMEL.sub(" ", plain(label[:200])).lower().replace("_", " "))
    text = " ".join("".join(letter for letter in text if not unicodedata.combining(letter)).split())
    offsets = {f"UTC{offset.replace(' ', '')}" for offset in _OFFSET.findall(text)}
    text = _OFFSET.sub("", text)
    for pattern, replacement in _PHRASES:
        text = pattern.sub(replacement, text)
    return frozenset(
        {term for word in _WORD.findall(text.replace("ø", "o")) for term in _terms_of(word)} - {""} | offsets
    )


def _terms_of(word: str) -> tuple[str, ...]:
    """A word may be two, as in "windspeed", "maxroll" and "Dünungshöhe"."""
    if word in _TERMS:
        return (_TERMS[word],)
    for cut in range(3, len(word) - 2):
        first = _TERMS.get(word[:cut]) or _TERMS.get(word[:cut].removesuffix("s"))
        if first in _OPENS_A_COMPOUND and (second := _TERMS.get(word[cut:])):
            return ("local", second) if word.startswith(("schiffsz", "scheepst")) else (first, second)
    return (UNKNOWN,)
