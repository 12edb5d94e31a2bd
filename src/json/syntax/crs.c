#include "json/syntax/crs.h"

#include "json/syntax/coordinates.h"
#include "json/syntax/fields.h"

#include <stdlib.h>
#include <string.h>

#define EPSG_URN "urn:ogc:def:crs:EPSG::"

enum { LONGEST_NAME = 4000 };

/* WGS 84, and the usual national systems on GRS 80, whose axes differ from it by 0.1 mm. */
static const long IN_DEGREES[] = {4148, 4167, 4171, 4258, 4269, 4283, 4326, 4490, 4612,
                                  4617, 4619, 4674, 4937, 4979, 6318, 6668, 7844, 0};
static const long MERCATOR[] = {3395, 3785, 3857, 900913, 0};

static bool is_among(long code, const long *codes) {
    while (*codes && *codes != code) {
        codes++;
    }
    return *codes != 0;
}

/* As in EPSG:25832, urn:ogc:def:crs:EPSG::25832 and http://www.opengis.net/def/crs/EPSG/0/25832. Of
 * a compound system the first counts, since the second is the height's. */
long crs_epsg_code(const char *name) {
    const char *at = name && !strchr(name, '[') ? strcasestr(name, "EPSG") : NULL;
    if (!at) {
        return 0;
    }
    const char *end = at + strcspn(at, ",+&"), *digits = end;
    while (digits[-1] >= '0' && digits[-1] <= '9') {
        digits--;
    }
    return digits < end && end - digits < 9 ? strtol(digits, NULL, 10) : 0;
}

bool crs_is_mercator(const char *name) {
    return is_among(crs_epsg_code(name), MERCATOR);
}

static const char *read_name(const reader *r, const field *at) {
    if (cJSON_IsString(at->value)) {
        return at->value->valuestring;
    }
    field properties = field_member(r, at, "properties");
    field name = field_member(r, &properties, "name"), code = field_member(r, &properties, "code");
    if (code.value && !name.value) {
        return scope_format(r->scratch, "EPSG:%zu", field_count(r, &code));
    }
    if (!name.value) {
        field_fail(r, at,
                   "names no system. Write it as {\"type\": \"name\", \"properties\": {\"name\": "
                   "\"EPSG:25832\"}}, or leave it out for longitude and latitude.");
    }
    return field_string(r, &name);
}

crs crs_read(const reader *r, const field *object, crs outer) {
    field at = field_member(r, object, "crs");
    if (!at.value) {
        return outer;
    }
    const char *name = read_name(r, &at);
    if (!*name || strlen(name) > LONGEST_NAME) {
        field_fail(r, &at, "must have a name of 1 to %d bytes, such as \"EPSG:25832\".",
                   LONGEST_NAME);
    }
    long code = crs_epsg_code(name);
    if (is_among(code, IN_DEGREES) || strcasestr(name, "CRS84") || strcasestr(name, "CRS:84") ||
        strcasestr(name, "CRS83") || strcasecmp(name, "WGS84") == 0 ||
        strcasecmp(name, "WGS 84") == 0) {
        return (crs){CRS_DEGREES, NULL};
    }
    return (crs){CRS_PLAIN, code ? scope_format(r->scratch, EPSG_URN "%ld", code) : name};
}

void crs_expect_on_map(const reader *r, const field *geometry, crs given) {
    const coordinates *map = r->system;
    if (given.kind == CRS_DEGREES && !map->in_degrees) {
        field_fail(r, geometry,
                   "is in longitude and latitude by its `crs`, but the map is not. Convert it to "
                   "the map's coordinates, or remove `crs` if it is in them.");
    }
    if (given.kind == CRS_PLAIN && map->in_degrees) {
        field_fail(r, geometry,
                   "has the `crs` \"%.60s\", but the map is in longitude and latitude. Convert it "
                   "with ogr2ogr -t_srs EPSG:4326.",
                   given.name);
    }
    long own = crs_epsg_code(given.name), wanted = crs_epsg_code(map->crs);
    if (own && wanted && own != wanted) {
        field_fail(r, geometry,
                   "has the `crs` EPSG:%ld, which is not the map's. Convert it with ogr2ogr -t_srs "
                   "EPSG:%ld.",
                   own, wanted);
    }
}

void crs_expect_point_on_map(const reader *r, const field *geometry, tether_point given) {
    const coordinates *map = r->system;
    double width = map->max.x - map->min.x + map->max.y - map->min.y;
    bool is_far = given.x < map->min.x - width || given.x > map->max.x + width ||
                  given.y < map->min.y - width || given.y > map->max.y + width;
    long wanted = crs_epsg_code(map->crs);
    if (wanted && is_far && could_be_degrees(given)) {
        field_fail(r, geometry,
                   "seems to be in longitude and latitude, but the map's `crs` is projected. "
                   "Convert it with ogr2ogr -t_srs EPSG:%ld.",
                   wanted);
    }
}
