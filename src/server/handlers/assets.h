/* The dashboard and the OpenAPI description, compiled into the program. */
#pragma once

#include "server/handlers/span.h"

typedef struct asset {
    const char *path;
    span plain, gzipped;
} asset;

/* Written by embed.sh; ends with a NULL path. */
extern const asset embedded_assets[];

/* NULL when there is none. */
const asset *asset_find(const char *path);
const char *asset_content_type(const asset *file);
