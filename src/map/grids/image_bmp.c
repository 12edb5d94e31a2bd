#include "map/grids/image_bmp.h"

#include <string.h>

enum { FILE_HEADER = 14, CORE_HEADER = 12, INFO_HEADER = 40, OS2_HEADER = 64, V5_HEADER = 124 };
enum { PLAIN = 0, RLE8 = 1, RLE4 = 2, BIT_FIELDS = 3, ALPHA_BIT_FIELDS = 6 };
enum { END_OF_ROW = 0, END_OF_IMAGE = 1, MOVE = 2 }; /* after a run length of 0 */
enum { ALPHA = 3 };

typedef struct bmp {
    image *target;
    const uint8_t *bytes;
    size_t length;
    size_t header_size, raster; /* the offset of the pixels */
    size_t width, height, depth;
    uint32_t compression;
    bool top_down;
    uint32_t masks[4]; /* red, green, blue and alpha */
    const uint8_t *palette;
    size_t colours, colour_size;
    uint8_t *row; /* RGB or RGBA */
} bmp;

static _Noreturn void fail(const bmp *file, const char *complaint) {
    scope_fail(file->target->s, TETHER_INVALID_MAP, IMAGE_FIELD,
               "The BMP file %s. Copy it again, or save it as PNG.", complaint);
}

static const uint8_t *bytes_at(const bmp *file, size_t offset, size_t count) {
    if (offset > file->length || count > file->length - offset) {
        fail(file, "is cut short");
    }
    return file->bytes + offset;
}

static uint32_t little_endian(const uint8_t *bytes, size_t size) {
    uint32_t number = 0;
    for (size_t i = 0; i < size; i++) {
        number |= (uint32_t)bytes[i] << 8 * i;
    }
    return number;
}

/* Short headers leave their last fields out, which are then 0. */
static uint32_t header_field(const bmp *file, size_t offset, size_t size) {
    bool present = offset + size <= file->header_size;
    return present ? little_endian(bytes_at(file, FILE_HEADER + offset, size), size) : 0;
}

static void read_header(bmp *file) {
    file->raster = little_endian(bytes_at(file, 10, 4), 4);
    file->header_size = little_endian(bytes_at(file, FILE_HEADER, 4), 4);
    bool core = file->header_size == CORE_HEADER;
    if (!core && (file->header_size < 16 || file->header_size > V5_HEADER)) {
        fail(file, "has a header of an unknown kind");
    }
    int64_t width = (int32_t)header_field(file, 4, core ? 2 : 4);
    int64_t height = (int32_t)(core ? header_field(file, 6, 2) : header_field(file, 8, 4));
    if (width < 0) {
        fail(file, "has a negative width");
    }
    file->width = (size_t)width;
    file->top_down = height < 0;
    file->height = (size_t)(file->top_down ? -height : height);
    file->depth = header_field(file, core ? 10 : 14, 2);
    file->compression = header_field(file, 16, 4);
    if (file->raster < FILE_HEADER + file->header_size) {
        fail(file, "has its pixels inside its header");
    }
}

static bool is_known_encoding(const bmp *file) {
    size_t depth = file->depth;
    switch (file->compression) {
    case PLAIN:
        return depth == 1 || depth == 2 || depth == 4 || (depth && depth % 8 == 0 && depth <= 32);
    case RLE8:
        return depth == 8;
    case RLE4:
        return depth == 4;
    case BIT_FIELDS:
    case ALPHA_BIT_FIELDS: /* OS/2 means other things by these numbers */
        return file->header_size != OS2_HEADER && (depth == 16 || depth == 24 || depth == 32);
    default:
        return false;
    }
}

static void read_palette(bmp *file) {
    size_t start = FILE_HEADER + file->header_size, stated = header_field(file, 32, 4);
    file->colour_size = file->header_size == CORE_HEADER ? 3 : 4;
    file->colours = (file->raster - start) / file->colour_size;
    if (stated && stated < file->colours) {
        file->colours = stated;
    }
    file->palette = bytes_at(file, start, file->colours * file->colour_size);
}

/* The masks are at the same place whether the header includes them or they follow it. */
static void read_masks(bmp *file) {
    if (file->compression == PLAIN) {
        static const uint32_t fives[4] = {0x7c00, 0x3e0, 0x1f, 0};
        static const uint32_t eights[4] = {0xff0000, 0xff00, 0xff, 0xff000000};
        memcpy(file->masks, file->depth == 16 ? fives : eights, sizeof file->masks);
        return;
    }
    bool alpha = file->compression == ALPHA_BIT_FIELDS || file->header_size >= INFO_HEADER + 16;
    for (size_t i = 0; i < (alpha ? 4U : 3U); i++) {
        file->masks[i] = little_endian(bytes_at(file, FILE_HEADER + INFO_HEADER + 4 * i, 4), 4);
        if (i != ALPHA && !file->masks[i]) {
            fail(file, "has no bits for one of its colours");
        }
    }
}

/* Rows are padded to whole words, though some programs leave that off the last one. */
static const uint8_t *plain_row(const bmp *file, size_t y) {
    size_t bits = file->width * file->depth;
    return bytes_at(file, file->raster + y * ((bits + 31) / 32 * 4), (bits + 7) / 8);
}

/* Many programs fill the spare byte with 0. As in SDL, that does not mean an invisible image. */
static bool uses_alpha(const bmp *file) {
    size_t size = file->depth / 8;
    for (size_t y = 0; file->masks[ALPHA] && y < file->height; y++) {
        const uint8_t *row = plain_row(file, y);
        for (size_t x = 0; x < file->width; x++) {
            if (little_endian(row + x * size, size) & file->masks[ALPHA]) {
                return true;
            }
        }
    }
    return false;
}

/* Scaled to eight bits. The mask is not 0, so shifted down it is odd. */
static uint8_t channel_of(uint32_t bits, uint32_t mask) {
    int shift = __builtin_ctz(mask);
    uint64_t value = (bits & mask) >> shift, most = mask >> shift | 1;
    return (uint8_t)(most == 255 ? value : (value * 255 + most / 2) / most);
}

/* Runs may cover the row's padding too. */
static void set_from_palette(const bmp *file, size_t x, size_t index) {
    if (x >= file->width) {
        return;
    }
    if (index >= file->colours) {
        fail(file, "uses a colour that its palette lacks");
    }
    const uint8_t *blue = file->palette + index * file->colour_size;
    memcpy(file->row + 3 * x, (uint8_t[]){blue[2], blue[1], blue[0]}, 3);
}

static size_t packed_index(const uint8_t *bytes, size_t i, size_t depth) {
    return (size_t)bytes[i * depth / 8] >> (8 - depth - i * depth % 8) & ((1U << depth) - 1);
}

static void put_row(const bmp *file, size_t y) {
    size_t from_top = file->top_down ? y : file->height - 1 - y;
    image_put(file->target, (pixel_run){file->row, file->width, from_top, 0, 1});
}

static void read_plain_row(const bmp *file, const uint8_t *bytes) {
    size_t size = file->depth / 8, channels = file->target->channels;
    for (size_t x = 0; x < file->width; x++) {
        if (file->depth <= 8) {
            set_from_palette(file, x, packed_index(bytes, x, file->depth));
            continue;
        }
        uint32_t bits = little_endian(bytes + x * size, size);
        for (size_t i = 0; i < channels; i++) {
            file->row[x * channels + i] = channel_of(bits, file->masks[i]);
        }
    }
}

typedef struct run_cursor {
    size_t offset, x, y;
} run_cursor;

/* Pixels that a file skips have the palette's first colour, as when ROS loads it. */
static void skip_to(const bmp *file, run_cursor *at, size_t x, size_t y) {
    for (; at->y < y && at->y < file->height; at->x = 0) {
        for (; at->x < file->width; at->x++) {
            set_from_palette(file, at->x, 0);
        }
        put_row(file, at->y++);
    }
    for (; at->x < x && at->x < file->width; at->x++) {
        set_from_palette(file, at->x, 0);
    }
}

static const uint8_t *take(const bmp *file, run_cursor *at, size_t count) {
    at->offset += count;
    return bytes_at(file, at->offset - count, count);
}

/* Two bytes are a count and what to repeat; or 0 and a command, or a count of literal pixels. */
static void read_run(const bmp *file, run_cursor *at) {
    const uint8_t *code = take(file, at, 2);
    size_t depth = file->depth;
    if (code[0] > 0) {
        for (size_t i = 0; i < code[0]; i++) {
            set_from_palette(file, at->x++, packed_index(code + 1, i % (8 / depth), depth));
        }
    } else if (code[1] == END_OF_ROW || code[1] == END_OF_IMAGE) {
        skip_to(file, at, 0, code[1] == END_OF_ROW ? at->y + 1 : file->height);
    } else if (code[1] == MOVE) {
        const uint8_t *by = take(file, at, 2);
        skip_to(file, at, at->x + by[0], at->y + by[1]);
    } else {
        const uint8_t *literal = take(file, at, (code[1] * depth + 15) / 16 * 2);
        for (size_t i = 0; i < code[1]; i++) {
            set_from_palette(file, at->x++, packed_index(literal, i, depth));
        }
    }
    /* More than the padding means a wrong width, or rows that run into each other. */
    if (at->x * depth > (file->width * depth + 31) / 32 * 32) {
        fail(file, "has a row longer than its width");
    }
}

void bmp_decode(image *target, const uint8_t *bytes, size_t length) {
    bmp file = {.target = target, .bytes = bytes, .length = length};
    read_header(&file);
    grid_check_size(target->s, file.width, file.height, target->options, IMAGE_FIELD);
    if (!is_known_encoding(&file)) {
        fail(&file, scope_format(target->s, "has compression %u at %zu bits, which is not read",
                                 file.compression, file.depth));
    }
    (file.depth <= 8 ? read_palette : read_masks)(&file);
    image_begin(target, file.width, file.height, uses_alpha(&file) ? 4 : 3);
    file.row = scope_alloc(target->s, file.width, target->channels);
    if (file.compression == RLE8 || file.compression == RLE4) {
        for (run_cursor at = {file.raster, 0, 0}; at.y < file.height;) {
            read_run(&file, &at);
        }
        return;
    }
    for (size_t y = 0; y < file.height; y++) {
        read_plain_row(&file, plain_row(&file, y));
        put_row(&file, y);
    }
}
