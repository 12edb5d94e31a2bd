/* Chooses between gzip and no coding by their weights (RFC 9110, section 12.5.3), and compresses
 * with zlib. */
#include "server/http/accept_encoding.h"

#include <math.h>
#include <stdlib.h>
#include <zlib.h>

/* A shorter answer leaves in the first round trip anyway, and compressing it would take about as
 * long as planning it. */
enum { WORTH_COMPRESSING = 4096 };
/* The default level makes poses a tenth smaller, in over three times as long. */
enum { LEVEL = Z_BEST_SPEED };
enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, PIECE = 1 << 18 };

/* NaN for a coding that is not named. */
typedef struct weights {
    double gzip, identity, others;
} weights;

/* `rest` follows a coding's name. A weight that cannot be read accepts nothing. */
static double read_weight(const char *rest) {
    rest += strspn(rest, "; \t");
    if (*rest == ',' || *rest == '\0') {
        return 1;
    }
    if (strncasecmp(rest, "q=", 2) != 0) {
        return 0;
    }
    double weight = strtod(rest + 2, NULL);
    return weight >= 0 && weight <= 1 ? weight : 0;
}

static bool read_line(void *context, const char *line) {
    weights *found = context;
    for (const char *at = line; *(at += strspn(at, ", \t")); at += strcspn(at, ",")) {
        span name = {at, strcspn(at, ",; \t")};
        double *weight = span_equals(name, "gzip") || span_equals(name, "x-gzip") ? &found->gzip
                         : span_equals(name, "identity")                          ? &found->identity
                         : span_equals(name, "*")                                 ? &found->others
                                                                                  : NULL;
        if (weight) {
            *weight = fmin(*weight, read_weight(at + name.length));
        }
    }
    return true;
}

void accept_encoding_read(exchange *x) {
    weights found = {NAN, NAN, NAN};
    exchange_visit_header(x, MHD_HTTP_HEADER_ACCEPT_ENCODING, read_line, &found);
    double gzip = isnan(found.gzip) ? found.others : found.gzip;
    double identity = isnan(found.identity) ? found.others : found.identity;
    bool prefers_gzip = gzip > 0 && (isnan(identity) || gzip >= identity);
    x->gzip_from = !prefers_gzip ? SIZE_MAX : identity == 0 ? 1 : WORTH_COMPRESSING;
}

/* Piece by piece, so that it stops when the client goes. `packed` has room for deflateBound(). */
static bool deflate_text(const call *c, z_stream *stream, char *packed, size_t room) {
    stream->next_in = (Bytef *)c->text.bytes;
    stream->next_out = (Bytef *)packed;
    int outcome = Z_OK;
    while (outcome == Z_OK && !c->cancelled) {
        size_t unread = c->text.length - stream->total_in, spare = room - stream->total_out;
        stream->avail_in = (uInt)(unread < PIECE ? unread : PIECE);
        stream->avail_out = (uInt)(spare < PIECE ? spare : PIECE);
        outcome = deflate(stream, unread <= PIECE ? Z_FINISH : Z_NO_FLUSH);
    }
    return outcome == Z_STREAM_END;
}

void accept_encoding_compress(exchange *x) {
    call *c = &x->call;
    z_stream stream = {0};
    if (!c->text.bytes || c->text.length < x->gzip_from ||
        deflateInit2(&stream, LEVEL, Z_DEFLATED, GZIP_WRAPPER + MAX_WBITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        return;
    }
    size_t room = deflateBound(&stream, c->text.length);
    char *packed = malloc(room);
    x->answers_gzip = packed && deflate_text(c, &stream, packed, room);
    if (x->answers_gzip) {
        char *fitted = realloc(packed, stream.total_out);
        free(c->text.bytes);
        c->text.bytes = fitted ? fitted : packed;
        c->text.length = stream.total_out;
    } else {
        free(packed);
    }
    deflateEnd(&stream);
}
