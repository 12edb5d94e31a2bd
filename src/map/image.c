/* Pixels to cells, by the rules of the ROS map server. */
#include "map/image.h"

#include "map/occupancy.h"

#include <string.h>

enum { UNKNOWN_GREY = 205 }; /* what the ROS savers write for a cell never seen */

typedef struct image_job {
    const uint8_t *bytes;
    size_t length;
    const tether_map_options *options;
    tether_map *map;
} image_job;

static uint8_t classify(const tether_map_options *options, int sum) {
    if (options->raw) {
        return cell_of_occupancy((sum + 1) / 3, options);
    }
    double shade = sum / 3.0 / 255, occupancy = options->negate ? shade : 1 - shade;
    if (occupancy < options->free_thresh) {
        return CELL_FREE;
    }
    return occupancy > options->occupied_thresh ? CELL_OCCUPIED : CELL_UNKNOWN;
}

void image_begin(image *target, size_t width, size_t height) {
    grid_check_size(target->s, width, height, target->options, IMAGE_FIELD);
    target->width = width;
    target->height = height;
    target->cells = scope_alloc(target->s, width, height);
    for (int sum = 0; sum < (int)sizeof target->cell_of_sum; sum++) {
        target->cell_of_sum[sum] = classify(target->options, sum);
    }
}

void image_put(image *target, pixel_run run) {
    uint8_t *cell = target->cells + (target->height - 1 - run.row) * target->width + run.column;
    const uint8_t *pixel = run.pixels, *cell_of_sum = target->cell_of_sum;
    bool coloured = run.channels >= 3, has_alpha = run.channels % 2 == 0, grey = false;
    for (size_t i = 0; i < run.count; i++, pixel += run.channels) {
        int sum = coloured ? pixel[0] + pixel[1] + pixel[2] : 3 * pixel[0];
        bool opaque = !has_alpha || pixel[run.channels - 1] == 255;
        cell[i * run.step] = opaque ? cell_of_sum[sum] : CELL_UNKNOWN;
        grey |= opaque & (sum == 3 * UNKNOWN_GREY);
    }
    target->has_unknown_grey |= grey;
}

static bool begins_with(const image_job *job, const char *mark) {
    return job->length >= strlen(mark) && memcmp(job->bytes, mark, strlen(mark)) == 0;
}

static _Noreturn void refuse_format(scope *s, const image_job *job) {
    static const char *const known[][2] = {
        {"\xff\xd8", "a JPEG file"}, {"BM", "a BMP file"},
        {"GIF8", "a GIF file"},      {"II*", "a TIFF file"},
        {"MM", "a TIFF file"},       {"RIFF", "a WebP file"},
        {"P1", "a PBM file"},        {"P4", "a PBM file"},
        {"P7", "a PAM file"},        {"\x1f\x8b", "compressed with gzip"},
        {"PK", "a ZIP archive"},     {"image:", "the YAML file"},
        {"\xff\xfe", "UTF-16 text"}, {"version https://git-lfs", "a Git LFS pointer"}};
    const char *kind = job->length ? "in an unknown format" : "empty";
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        kind = begins_with(job, known[i][0]) ? known[i][1] : kind;
    }
    scope_fail(s, TETHER_INVALID_MAP, IMAGE_FIELD,
               "The image is %s. Send the bytes of a PGM or PNG file.", kind);
}

static void decode(image *target, image_job job) {
    if (begins_with(&job, "\xef\xbb\xbf")) { /* from a text editor, before a plain PGM */
        job.bytes += 3;
        job.length -= 3;
    }
    if (begins_with(&job, "\x89PNG")) {
        png_decode(target, job.bytes, job.length);
    } else if (begins_with(&job, "P5") || begins_with(&job, "P2") || begins_with(&job, "P6") ||
               begins_with(&job, "P3")) {
        pgm_decode(target, job.bytes, job.length);
    } else {
        refuse_format(target->s, &job);
    }
}

static void read_image(scope *s, void *argument) {
    image_job *job = argument;
    tether_map_options options = map_options_read(s, job->options);
    if (!options.raw && options.free_thresh > options.occupied_thresh) {
        scope_fail(s, TETHER_INVALID_MAP, "/free_thresh",
                   "free_thresh %g is above occupied_thresh %g, so a grey could be both free and "
                   "occupied. Swap them, or lower free_thresh.",
                   options.free_thresh, options.occupied_thresh);
    }
    image target = {.s = s, .options = &options};
    decode(&target, *job);
    grid source = {.cells = target.cells, .width = target.width, .height = target.height};
    tether_warning warning = {.code = "unknown_grey_is_free"};
    if (target.has_unknown_grey && target.cell_of_sum[3 * UNKNOWN_GREY] == CELL_FREE &&
        !options.unknown_is_free) {
        warning.detail = scope_format(
            s,
            "With free_thresh %g the grey 205, which ROS saves for unknown cells, counts as free, "
            "so paths may cross unexplored space. Set free_thresh to 0.196 to keep it solid.",
            options.free_thresh);
        source.warnings = &warning;
        source.warning_count = 1;
    }
    job->map = map_from_grid(s, &source, &options);
}

tether_map *tether_map_from_image(const void *bytes, size_t length,
                                  const tether_map_options *options, tether_error *error) {
    image_job job = {bytes, bytes ? length : 0, options, NULL};
    scope_run(read_image, &job, 0, error);
    return job.map;
}
