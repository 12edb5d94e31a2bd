/* The canonical bytes of a map. Stored maps and their ids depend on every detail: never change
 * version 1, and write a later version only for maps that this one cannot express.
 *
 * All little-endian; doubles are IEEE 754, with no negative zero.
 *
 *   "TETHMAP", then the version, form, mode, negate and unknown_is_free as one byte each
 *   resolution, origin x, origin y, yaw, occupied_thresh, free_thresh as doubles
 *   polygons:  rings to the end, the boundary first; each a uint32 count, then x and y doubles
 *   image:     the file
 *   occupancy: the orientation's z and w as doubles, uint32 width and height, a byte a cell
 *   rows:      each row, and a NUL
 *
 * The orientation stays a quaternion, since the last bit of a yaw would depend on the C library.
 *
 * Version 2 has the same layout, and is written for exactly these maps:
 *
 *   shapes:    polygons with a line or a circle. The boundary as above, then obstacles to the end;
 *              each a uint32 kind: 0 (ring) or 1 (line) and points as above, or 2 (circle) and
 *              x, y and radius as doubles
 *   an image whose yaw is not a number, which is kept as the bits 0x7ff8000000000000
 *
 * Version 3 has the same layout too, and is written for exactly these:
 *
 *   holes:     shapes with a polygon among them, whose kind is 3. Its rings are one list of points,
 *              with a point of NaNs between them
 *   GeoJSON:   a uint32 length and the name of the crs, which is empty for degrees. Then shapes to
 *              the end; each a uint32 geojson_role, index of its feature and kind (0, 1 or 3), and
 *              points as they were given, but for the one that closes a ring */
#pragma once

#include "json/map/map_spec.h"
#include "json/syntax/reader.h"

typedef enum map_form {
    FORM_POLYGONS,
    FORM_IMAGE,
    FORM_OCCUPANCY,
    FORM_ROWS,
    FORM_SHAPES,
    FORM_HOLES,
    FORM_GEOJSON,
    FORM_COUNT
} map_form;
typedef enum map_mode { MODE_TRINARY, MODE_SCALE, MODE_RAW, MODE_COUNT } map_mode;

typedef struct map_header {
    map_form form;
    map_mode mode;
    bool negate, unknown_is_free;
    double resolution, x, y, yaw, occupied_thresh, free_thresh;
} map_header;

map_header map_header_default(map_form form);

/* Owns its spec, which is freed with r->kept unless the caller sets it to NULL. */
typedef struct map_encoder {
    const reader *r;
    map_spec *spec;
    size_t capacity;
} map_encoder;

map_encoder *encoder_begin(const reader *r, const map_header *header);
/* Adds `length` bytes for the caller to fill before the next call. */
uint8_t *encoder_extend(map_encoder *e, size_t length);
void encoder_put_count(map_encoder *e, size_t count);
void encoder_put_double(map_encoder *e, double value);
void encoder_put_points(map_encoder *e, tether_line line);
/* Sets the id. */
void map_spec_seal(map_spec *spec);

/* Reading past the end fails the reader. */
typedef struct map_decoder {
    const reader *r;
    const uint8_t *at;
    size_t left;
} map_decoder;

map_header decoder_header(map_decoder *d);
const uint8_t *decoder_take(map_decoder *d, size_t count, size_t size);
size_t decoder_count(map_decoder *d);
double decoder_double(map_decoder *d);
tether_line decoder_points(map_decoder *d, scope *owner);
_Noreturn void decoder_fail(const map_decoder *d);
