"""The routes that the simulated fleet sails: usual ones of the heavy-lift trade, as latitude and longitude."""

Waypoints = tuple[tuple[float, float], ...]

_GULF_TO_CUBA = ((28.0, -92.0), (24.1, -83.0))
_FLORIDA = ((24.2, -80.7), (25.3, -79.8), (28.0, -79.5))
_OLD_BAHAMA_CHANNEL = ((23.8, -80.8), (22.9, -78.4), (22.1, -77.2), (20.6, -74.0), (20.6, -66.0))
_CHANNEL_TO_MAAS = ((49.2, -6.0), (50.3, -0.5), (50.6, 1.1), (51.1, 1.7), (52.0, 3.4))
_MAAS_TO_CHANNEL = _CHANNEL_TO_MAAS[::-1]
_FINISTERRE_TO_GIBRALTAR = ((43.3, -10.2), (38.6, -10.1), (36.6, -9.3), (35.95, -5.9), (36.0, -5.0))
_MEDITERRANEAN = ((37.4, 3.0), (37.8, 9.8), (37.3, 11.5), (36.2, 15.0), (31.8, 31.8))
_WEST_AFRICA = ((31.0, -14.0), (28.0, -19.5), (13.0, -19.0), (7.0, -14.5), (3.6, -8.0), (4.3, -2.0))
_ADEN_TO_SUEZ = ((13.5, 51.0), (12.2, 44.5), (12.5, 43.4), (13.7, 43.05), (14.3, 42.8), (17.0, 40.7), (27.2, 34.4))
_HORMUZ_TO_DUBAI = ((25.6, 57.0), (26.6, 56.6), (26.3, 55.8), (25.4, 54.9))
_EAST_AFRICA = ((22.6, 60.5), (12.0, 57.0), (-3.0, 45.0), (-11.5, 41.8), (-16.0, 41.8), (-26.0, 36.5), (-33.5, 29.5))
_CAPE = ((-35.4, 21.0), (-35.4, 18.0))
_MALACCA = ((1.4, 103.0), (2.3, 101.6), (3.3, 100.4), (5.7, 97.8), (6.2, 95.0))
_CEYLON = ((5.4, 80.5), (7.6, 75.0))
_INDIAN_OCEAN = ((5.5, 93.0), (-19.0, 60.0), (-27.0, 47.0), (-33.5, 30.0))
_SOUTH_CHINA_SEA = ((1.6, 104.8), (5.5, 106.5), (12.0, 111.5), (19.5, 118.0), (21.2, 121.4))
_SHANGHAI_TO_JAPAN = ((31.2, 123.0), (29.2, 128.5), (29.2, 131.0), (33.5, 141.0))
_KOREA_TO_MINDANAO = ((34.6, 129.0), (31.0, 127.5), (25.6, 126.3), (12.0, 127.6), (5.0, 127.2))
_MAKASSAR_AND_LOMBOK = ((3.0, 123.5), (1.0, 119.5), (-3.0, 118.4), (-7.6, 116.2), (-8.8, 115.75))

TRADES: dict[tuple[str, str], Waypoints] = {
    ("Gulf of Mexico", "Rotterdam"): (*_GULF_TO_CUBA, *_FLORIDA, (35.0, -68.0), (42.0, -42.0), *_CHANNEL_TO_MAAS),
    ("Gulf of Mexico", "Angola"): (*_GULF_TO_CUBA, *_OLD_BAHAMA_CHANNEL, (17.0, -56.0), (1.0, -20.0), (-8.4, 12.6)),
    ("Singapore", "Dubai"): (*_MALACCA, *_CEYLON, (22.8, 60.4), *_HORMUZ_TO_DUBAI),
    ("Singapore", "Red Sea"): (*_MALACCA, *_CEYLON, (8.6, 72.5), (13.5, 55.0), *_ADEN_TO_SUEZ),
    ("Singapore", "Geoje"): (*_SOUTH_CHINA_SEA, (25.0, 123.4), (34.6, 129.0)),
    ("Singapore", "Rio de Janeiro"): (*_MALACCA, *_INDIAN_OCEAN, *_CAPE, (-23.4, -42.6)),
    ("Dubai", "Nigeria"): (*_HORMUZ_TO_DUBAI[::-1], *_EAST_AFRICA, *_CAPE, (-28.0, 12.5), (-2.0, 4.0), (3.6, 5.6)),
    ("Rotterdam", "Ghana"): (*_MAAS_TO_CHANNEL, (43.3, -10.5), *_WEST_AFRICA),
    ("Rotterdam", "Egypt"): (*_MAAS_TO_CHANNEL, *_FINISTERRE_TO_GIBRALTAR, *_MEDITERRANEAN),
    ("Shanghai", "Vancouver"): (*_SHANGHAI_TO_JAPAN, (39.0, 180.0), (45.0, -145.0), (48.5, -125.2)),
    ("Geoje", "North-west Australia"): (*_KOREA_TO_MINDANAO, *_MAKASSAR_AND_LOMBOK, (-19.6, 116.0)),
    ("Rotterdam", "Newfoundland"): (*_MAAS_TO_CHANNEL, (48.5, -30.0), (46.6, -50.5)),
}
