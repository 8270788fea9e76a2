"""Prints where PROJ puts points of some systems on WGS 84, one a line.

Reads a list of [code] from stdin, or of [code, [west, south, east, north]] for a part of a system's area of use.
"""
import json
import math
import re
import sqlite3
import sys

from pyproj import CRS, Transformer, datadir, network
from pyproj.aoi import AreaOfUse
from pyproj.exceptions import CRSError, ProjError

SHARES = [(0.5, 0.5), (0.3, 0.75), (0.75, 0.25)]
network.set_network_enabled(False)
database = sqlite3.connect(f'file:{datadir.get_data_dir()}/proj.db?mode=ro', uri=True)


def open_system(code):
    try:
        crs = CRS.from_authority('EPSG', code)
    except CRSError:
        crs = CRS.from_authority('ESRI', code)
    return crs, crs.sub_crs_list[0] if crs.is_compound else crs


def width(area):
    return (area.east - area.west) % 360 or 360


def points_in(area, crs):
    """x and y, for longitudes and latitudes on the system's own datum."""
    base = crs.geodetic_crs
    deg_per_unit = math.degrees(base.axis_info[0].unit_conversion_factor)
    meridian = crs.prime_meridian
    meridian_deg = math.degrees(meridian.longitude * meridian.unit_conversion_factor)
    project = Transformer.from_crs(base, crs, always_xy=True).transform if crs.is_projected else lambda *at: at
    for east, north in SHARES:
        lon = area.west + east * width(area) - meridian_deg
        lat = area.south + north * (area.north - area.south)
        yield project(((lon + 180) % 360 - 180) / deg_per_unit, lat / deg_per_unit)


def transform(to_wgs84, x, y):
    lon, lat = to_wgs84.transform(x, y)
    try:
        return lon, lat, to_wgs84.get_last_used_operation()
    except ProjError:
        return lon, lat, to_wgs84


def holds(area, lon, lat):
    return area is None or area.south <= lat <= area.north and (lon - area.west) % 360 <= width(area)


def successor(base):
    if base.datum.name == 'IG05 Intermediate Datum':
        return CRS.from_epsg(6990)  # The same frame, surveyed again in 2012. They are 0.5 m apart.
    if base.datum.name == 'Monte Mario (Rome)':
        return CRS.from_epsg(4265)  # The same survey, with longitudes from Greenwich.
    query = "select replacement_code from deprecation where table_name = 'geodetic_crs' and deprecated_code = ?"
    codes = database.execute(query, [base.to_epsg()]).fetchall()
    return CRS.from_epsg(codes[0][0]) if len(codes) == 1 else None


def texts_of(crs):
    """The system in each dialect of WKT that can hold it, without the code that would give it away."""
    for version in ['WKT1_ESRI', 'WKT1_GDAL', 'WKT2_2019']:
        try:
            yield re.sub(r',(AUTHORITY|ID)\[[^[]*\]\]$', ']', crs.to_wkt(version) or '')
        except CRSError:
            pass


def answers(code, box=None):
    whole, crs = open_system(code)
    to_wgs84 = Transformer.from_crs(crs, 'EPSG:4326', always_xy=True)
    texts = [text for text in texts_of(crs) if text]
    for x, y in points_in(AreaOfUse(*box) if box else crs.area_of_use or whole.area_of_use, crs):
        lon, lat, used = transform(to_wgs84, x, y)
        # PROJ has no shift for a datum that was withdrawn, but has one for its successor.
        heir = successor(crs.geodetic_crs) if 'allpark' in used.description else None
        if heir:
            on_datum = Transformer.from_crs(crs, heir if 'Rome' in crs.name else crs.geodetic_crs, always_xy=True).transform(x, y)
            lon, lat, used = transform(Transformer.from_crs(heir, 'EPSG:4326', always_xy=True), *on_datum)
        if not math.isfinite(x + y + lon + lat):
            continue
        steps = re.findall(r'proj=(helmert|molobadekas|hgridshift)( x=\S+ y=\S+ z=\S+)?', used.definition)
        yield {
            'code': code, 'x': x, 'y': y, 'lonDeg': lon, 'latDeg': lat, 'operation': used.description, 'texts': texts,
            'isGuess': 'allpark' in used.description or not holds(used.area_of_use, lon, lat),
            'steps': [[name, *map(float, re.findall(r'=(\S+)', values))] for name, values in steps],
        }


for request in json.load(sys.stdin):
    try:
        for answer in answers(*request):
            print(json.dumps(answer))
    except ProjError as error:
        print(f'{request}: {error}', file=sys.stderr)
