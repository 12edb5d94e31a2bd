#include "json/map/format.h"

#include "json/map/sha256.h"

#include <endian.h>
#include <math.h>
#include <nettle/base16.h>
#include <stdlib.h>
#include <string.h>

static const uint8_t MAGIC[] = {'T', 'E', 'T', 'H', 'M', 'A', 'P'};
static const uint64_t NOT_A_NUMBER = 0x7ff8000000000000;

map_header map_header_default(map_form form) {
    return (map_header){
        .form = form, .resolution = 1, .occupied_thresh = 0.65, .free_thresh = 0.196};
}

static uint8_t version_for(const map_header *header) {
    if (header->form == FORM_HOLES || header->form == FORM_GEOJSON) {
        return 3;
    }
    return header->form == FORM_SHAPES || isnan(header->yaw) ? 2 : 1;
}

static void release_encoder(void *encoder) {
    free(((map_encoder *)encoder)->spec);
}

uint8_t *encoder_extend(map_encoder *e, size_t length) {
    size_t used = e->spec ? e->spec->length : 0;
    if (!e->spec || e->capacity - used < length) {
        size_t capacity = used + used / 2 + length + 512;
        map_spec *larger = realloc(e->spec, sizeof *larger + capacity);
        if (!larger) {
            reader_out_of_memory(e->r);
        }
        e->spec = larger;
        e->capacity = capacity;
    }
    e->spec->length = used + length;
    return e->spec->bytes + used;
}

static void put(map_encoder *e, const void *bytes, size_t length) {
    memcpy(encoder_extend(e, length), bytes, length);
}

void encoder_put_count(map_encoder *e, size_t count) {
    if (count > UINT32_MAX) {
        reader_fail(e->r, PROBLEM_TOO_LARGE, NULL, "The map is too large to keep. Split it.");
    }
    uint32_t bits = htole32((uint32_t)count);
    put(e, &bits, sizeof bits);
}

void encoder_put_double(map_encoder *e, double value) {
    uint64_t bits = 0;
    if (isnan(value)) {
        bits = NOT_A_NUMBER;
    } else if (value != 0) {
        memcpy(&bits, &value, sizeof bits);
    }
    bits = htole64(bits);
    put(e, &bits, sizeof bits);
}

void encoder_put_points(map_encoder *e, tether_line line) {
    encoder_put_count(e, line.count);
    for (size_t i = 0; i < line.count; i++) {
        encoder_put_double(e, line.points[i].x);
        encoder_put_double(e, line.points[i].y);
    }
}

map_encoder *encoder_begin(const reader *r, const map_header *header) {
    map_encoder *e = NEW_ZEROED(r->kept, map_encoder, 1);
    e->r = r;
    scope_defer(r->kept, release_encoder, e);
    const uint8_t choices[] = {version_for(header), header->form, header->mode, header->negate,
                               header->unknown_is_free};
    const double numbers[] = {header->resolution,      header->x,          header->y, header->yaw,
                              header->occupied_thresh, header->free_thresh};
    put(e, MAGIC, sizeof MAGIC);
    put(e, choices, sizeof choices);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        encoder_put_double(e, numbers[i]);
    }
    return e;
}

void map_spec_seal(map_spec *spec) {
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_of(spec->bytes, spec->length, digest);
    base16_encode_update(spec->id, sizeof digest, digest);
    spec->id[MAP_ID_LENGTH] = '\0';
}

void decoder_fail(const map_decoder *d) {
    reader_fail(d->r, PROBLEM_STORAGE_FAILURE, NULL,
                "The stored map is damaged, or was written by a newer release. Upload it again.");
}

const uint8_t *decoder_take(map_decoder *d, size_t count, size_t size) {
    if (size && count > d->left / size) {
        decoder_fail(d);
    }
    const uint8_t *taken = d->at;
    d->at += count * size;
    d->left -= count * size;
    return taken;
}

size_t decoder_count(map_decoder *d) {
    uint32_t bits = 0;
    memcpy(&bits, decoder_take(d, 1, sizeof bits), sizeof bits);
    return le32toh(bits);
}

double decoder_double(map_decoder *d) {
    uint64_t bits = 0;
    double value = 0;
    memcpy(&bits, decoder_take(d, 1, sizeof bits), sizeof bits);
    bits = le64toh(bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}

tether_line decoder_points(map_decoder *d, scope *owner) {
    size_t count = decoder_count(d), size = 2 * sizeof(double);
    map_decoder numbers = {d->r, decoder_take(d, count, size), count * size};
    tether_point *points = NEW(owner, tether_point, count);
    for (size_t i = 0; i < count; i++) {
        points[i].x = decoder_double(&numbers);
        points[i].y = decoder_double(&numbers);
    }
    return (tether_line){points, count};
}

map_header decoder_header(map_decoder *d) {
    const uint8_t *magic = decoder_take(d, 1, sizeof MAGIC), *version = decoder_take(d, 1, 1);
    const uint8_t *choices = decoder_take(d, 4, 1);
    if (memcmp(magic, MAGIC, sizeof MAGIC) != 0 || choices[0] >= FORM_COUNT ||
        choices[1] >= MODE_COUNT) {
        decoder_fail(d);
    }
    map_header header = {.form = choices[0],
                         .mode = choices[1],
                         .negate = choices[2],
                         .unknown_is_free = choices[3]};
    double *numbers[] = {&header.resolution,      &header.x,          &header.y, &header.yaw,
                         &header.occupied_thresh, &header.free_thresh};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        *numbers[i] = decoder_double(d);
    }
    if (*version != version_for(&header)) {
        decoder_fail(d);
    }
    return header;
}
