/* A map from an image file, whose format is told by its first bytes. */
#include "map/grids/image_bmp.h"
#include "map/grids/image_pgm.h"
#include "map/grids/image_png.h"

#include <string.h>

typedef struct image_job {
    const uint8_t *bytes;
    size_t length;
    const tether_map_options *options;
    tether_map *map;
} image_job;

static bool begins_with(const image_job *job, const char *mark) {
    return job->length >= strlen(mark) && memcmp(job->bytes, mark, strlen(mark)) == 0;
}

static _Noreturn void refuse_format(scope *s, const image_job *job) {
    static const char *const known[][2] = {{"\xff\xd8", "a JPEG file"},
                                           {"GIF8", "a GIF file"},
                                           {"II*", "a TIFF file"},
                                           {"MM", "a TIFF file"},
                                           {"RIFF", "a WebP file"},
                                           {"P1", "a PBM file"},
                                           {"P4", "a PBM file"},
                                           {"P7", "a PAM file"},
                                           {"\x1f\x8b", "compressed with gzip"},
                                           {"PK", "a ZIP archive"},
                                           {"image:", "the YAML file"},
                                           {"\xff\xfe", "UTF-16 text"},
                                           {"version https://git-lfs", "a Git LFS pointer"}};
    const char *kind = job->length ? "in an unknown format" : "empty";
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        kind = begins_with(job, known[i][0]) ? known[i][1] : kind;
    }
    scope_fail(s, TETHER_INVALID_MAP, IMAGE_FIELD,
               "The image is %s. Send the bytes of a PGM, PNG or BMP file.", kind);
}

static void decode(image *target, image_job job) {
    if (begins_with(&job, "\xef\xbb\xbf")) { /* from a text editor, before a plain PGM */
        job.bytes += 3;
        job.length -= 3;
    }
    if (begins_with(&job, "\x89PNG")) {
        png_decode(target, job.bytes, job.length);
    } else if (begins_with(&job, "BM")) {
        bmp_decode(target, job.bytes, job.length);
    } else if (begins_with(&job, "P5") || begins_with(&job, "P2") || begins_with(&job, "P6") ||
               begins_with(&job, "P3")) {
        pgm_decode(target, job.bytes, job.length);
    } else {
        refuse_format(target->s, &job);
    }
}

/* The ROS 1 map saver writes a yaw of -nan for a grid whose orientation was left all zero. */
static tether_map_options read_options(image *target, const tether_map_options *given) {
    if (!given || given->size < offsetof(tether_map_options, occupied_thresh) ||
        !isnan(given->yaw)) {
        return map_options_read(target->s, given);
    }
    tether_map_options *level = scope_copy(target->s, given, 1, given->size);
    level->yaw = 0;
    image_warn(target, "yaw_not_a_number",
               "The origin's yaw is not a number, so it counts as 0. Write 0 there, or the map's "
               "true yaw.");
    return map_options_read(target->s, level);
}

static void read_image(scope *s, void *argument) {
    image_job *job = argument;
    image target = {.s = s};
    tether_map_options options = read_options(&target, job->options);
    if (!options.raw && options.free_thresh > options.occupied_thresh) {
        scope_fail(s, TETHER_INVALID_MAP, "/free_thresh",
                   "free_thresh %g is above occupied_thresh %g, so a grey could be both free and "
                   "occupied. Swap them, or lower free_thresh.",
                   options.free_thresh, options.occupied_thresh);
    }
    target.options = &options;
    decode(&target, *job);
    grid source = image_finish(&target);
    job->map = map_from_grid(s, &source, &options);
}

tether_map *tether_map_from_image(const void *bytes, size_t length,
                                  const tether_map_options *options, tether_error *error) {
    image_job job = {bytes, bytes ? length : 0, options, NULL};
    scope_run(read_image, &job, 0, error);
    return job.map;
}
