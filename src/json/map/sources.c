#include "json/map/sources.h"

#include "json/map/forms.h"
#include "json/map/settings.h"
#include "json/map/yaml_tree.h"
#include "json/syntax/document.h"
#include "json/syntax/fields.h"

#include <stdlib.h>
#include <string.h>

typedef struct upload {
    const char *text;
    size_t text_length;
    const void *bytes;
    size_t length;
    map_spec *spec;
} upload;

static void hand_over(upload *job, map_encoder *e) {
    job->spec = e->spec;
    e->spec = NULL;
}

static void read_json(reader *r, void *argument) {
    upload *job = argument;
    field map = document_parse(r, job->text, job->text_length);
    hand_over(job, map_read(r, &map));
}

static void read_yaml(reader *r, const upload *job, map_header *header) {
    field file = yaml_tree_parse(r, job->text, job->text_length);
    if (!cJSON_IsObject(file.value)) {
        reader_fail(r, PROBLEM_INVALID_MAP, NULL,
                    "The `yaml` part is not a map's YAML file. It needs lines such as "
                    "`resolution: 0.05`, with a space after the colon.");
    }
    settings_for_image(r, &file, header);
    /* Every saver writes it, so a file without it has been damaged or is something else. */
    field_required(r, &file, "resolution", "the side of a cell to the YAML file");
}

static void read_files(reader *r, void *argument) {
    upload *job = argument;
    map_header header = map_header_default(FORM_IMAGE);
    r->invalid = PROBLEM_INVALID_MAP;
    if (job->text) {
        read_yaml(r, job, &header);
    }
    map_encoder *e = encoder_begin(r, &header);
    if (job->length) {
        memcpy(encoder_extend(e, job->length), job->bytes, job->length);
    }
    map_spec_seal(e->spec);
    hand_over(job, e);
}

static void read_stored(reader *r, void *argument) {
    upload *job = argument;
    decoder_header(&(map_decoder){r, job->bytes, job->length});
    job->spec = malloc(sizeof *job->spec + job->length);
    if (!job->spec) {
        reader_out_of_memory(r);
    }
    job->spec->length = job->length;
    memcpy(job->spec->bytes, job->bytes, job->length);
    map_spec_seal(job->spec);
}

map_spec *map_spec_from_json(const char *body, size_t length, const input_limits *limits,
                             problem *failure) {
    upload job = {.text = body, .text_length = length};
    reader_run(read_json, &job, limits, failure);
    return job.spec;
}

map_spec *map_spec_from_files(const char *yaml, size_t yaml_length, const void *image,
                              size_t image_length, const input_limits *limits, problem *failure) {
    upload job = {yaml, yaml_length, image, image_length, NULL};
    reader_run(read_files, &job, limits, failure);
    return job.spec;
}

map_spec *map_spec_decode(const void *bytes, size_t length, problem *failure) {
    upload job = {.bytes = bytes, .length = length};
    reader_run(read_stored, &job, NULL, failure);
    return job.spec;
}

bool map_id_is_valid(const char *text) {
    return strspn(text, "0123456789abcdef") == MAP_ID_LENGTH && !text[MAP_ID_LENGTH];
}
