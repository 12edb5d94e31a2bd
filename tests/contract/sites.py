"""GeoJSON for tests, laid out in metres with GeographicLib's geodesics."""

import math

from geographiclib.geodesic import Geodesic


class Ground:
    """Metres east and north of a point, as its azimuthal equidistant projection has them."""

    def __init__(self, longitude, latitude, decimals=14):
        self.origin, self.decimals = (latitude, longitude), decimals

    def __call__(self, x, y):
        end = Geodesic.WGS84.Direct(*self.origin, math.degrees(math.atan2(x, y)), math.hypot(x, y))
        return [round(end["lon2"], self.decimals), round(end["lat2"], self.decimals)]

    def ring(self, *corners):
        return [self(*corner) for corner in (*corners, corners[0])]

    def box(self, left, bottom, right, top):
        return self.ring((left, bottom), (right, bottom), (right, top), (left, top))


class Plain(Ground):
    def __call__(self, x, y):
        return [self.origin[1] + x, self.origin[0] + y]


def geodesic(a, b):
    return Geodesic.WGS84.Inverse(a[1], a[0], b[1], b[0])


def distance(a, b):
    return geodesic(a, b)["s12"]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def line(*points):
    return {"type": "LineString", "coordinates": list(points)}


def feature(geometry, role=None):
    return {"type": "Feature", "properties": role and {"role": role}, "geometry": geometry}


def collection(*features, **members):
    return {"type": "FeatureCollection", "features": list(features), **members}


def crs(name):
    return {"type": "name", "properties": {"name": name}}
