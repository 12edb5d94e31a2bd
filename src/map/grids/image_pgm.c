#include "map/grids/image_pgm.h"

#include <string.h>

typedef struct pgm {
    scope *s;
    const uint8_t *at, *end;
    bool plain;
    size_t maxval;
} pgm;

static _Noreturn void fail(const pgm *file, const char *complaint) {
    scope_fail(file->s, TETHER_INVALID_MAP, IMAGE_FIELD, "The PGM file %s. Save or copy it again.",
               complaint);
}

static size_t bytes_left(const pgm *file) {
    return (size_t)(file->end - file->at);
}

static bool at_space(const pgm *file) {
    return file->at < file->end && (*file->at == ' ' || (*file->at >= '\t' && *file->at <= '\r'));
}

static bool at_digit(const pgm *file) {
    return file->at < file->end && *file->at >= '0' && *file->at <= '9';
}

static void skip_comment(pgm *file) {
    if (file->at < file->end && *file->at == '#') {
        while (file->at < file->end && *file->at != '\n' && *file->at != '\r') {
            file->at++;
        }
    }
}

static void skip_gap(pgm *file) {
    for (skip_comment(file); at_space(file); skip_comment(file)) {
        file->at++;
    }
}

static size_t read_number(pgm *file, const char *what) {
    skip_gap(file);
    if (!at_digit(file)) {
        fail(file, scope_format(file->s, "%s where %s should be",
                                bytes_left(file) ? "has no number" : "is cut short", what));
    }
    uint64_t number = 0;
    while (at_digit(file)) {
        number = number * 10 + (uint64_t)(*file->at++ - '0');
        if (number > UINT32_MAX) {
            fail(file, scope_format(file->s, "has an impossible number for %s", what));
        }
    }
    return (size_t)number;
}

/* One white-space byte ends the header, since the first pixel may look like another. The file's
 * length tells whether a Windows program wrote CR LF instead. */
static void open_raster(pgm *file, size_t expected) {
    skip_comment(file);
    bool crlf = bytes_left(file) > expected + 1 && memcmp(file->at, "\r\n", 2) == 0;
    if (bytes_left(file) && !at_space(file)) {
        fail(file, "has no line break after its header");
    }
    file->at += crlf ? 2 : bytes_left(file) > 0;
    if (bytes_left(file) < expected) {
        fail(file, scope_format(file->s, "is cut short: it has %zu of its %zu bytes of pixels",
                                bytes_left(file), expected));
    }
}

/* ROS ignores what follows the pixels. But it may mean a wrong width, which shears the map. */
static void warn_of_rest(pgm *file, image *target) {
    size_t rest = bytes_left(file);
    skip_gap(file);
    if (bytes_left(file)) {
        image_warn(target, "bytes_after_pixels",
                   scope_format(file->s,
                                "The PGM file goes on for %zu bytes after its %zu x %zu pixels, "
                                "and these are ignored. If the map looks sheared or cropped, "
                                "correct the size in its header.",
                                rest, target->width, target->height));
    }
}

static uint8_t read_sample(pgm *file) {
    size_t value = file->plain ? read_number(file, "a pixel") : *file->at++;
    if (!file->plain && file->maxval > 255) {
        value = value << 8 | *file->at++;
    }
    if (value > file->maxval) {
        fail(file, scope_format(file->s, "has a pixel of %zu, above its maxval of %zu", value,
                                file->maxval));
    }
    /* To eight bits, so that the same picture gives the same cells at any depth. */
    return (uint8_t)((value * 255 + file->maxval / 2) / file->maxval);
}

static const uint8_t *read_samples(pgm *file, uint8_t *buffer, size_t count) {
    if (!file->plain && file->maxval == 255) {
        file->at += count;
        return file->at - count;
    }
    for (size_t i = 0; i < count; i++) {
        buffer[i] = read_sample(file);
    }
    return buffer;
}

void pgm_decode(image *target, const uint8_t *bytes, size_t length) {
    pgm file = {target->s, bytes + 2, bytes + length, bytes[1] == '2' || bytes[1] == '3', 0};
    size_t channels = bytes[1] == '3' || bytes[1] == '6' ? 3 : 1;
    size_t width = read_number(&file, "the width"), height = read_number(&file, "the height");
    file.maxval = read_number(&file, "the maxval");
    if (file.maxval == 0 || file.maxval > UINT16_MAX) {
        fail(&file, "has a maxval that is not from 1 to 65535");
    }
    image_begin(target, width, height, channels);
    if (!file.plain) {
        open_raster(&file, width * height * channels * (file.maxval > 255 ? 2 : 1));
    }
    uint8_t *buffer = scope_alloc(file.s, width, channels);
    for (size_t row = 0; row < height; row++) {
        const uint8_t *pixels = read_samples(&file, buffer, width * channels);
        image_put(target, (pixel_run){pixels, width, row, 0, 1});
    }
    warn_of_rest(&file, target);
}
