#include "server/http/accept_encoding.h"

#include "server/http/accept.h"

#include <math.h>
#include <stdlib.h>
#include <zlib.h>

/* A shorter answer leaves in the first round trip anyway, and compressing it would take about as
 * long as planning it. */
enum { WORTH_COMPRESSING = 4096 };
/* The default level makes poses a tenth smaller, in over three times as long. */
enum { LEVEL = Z_BEST_SPEED };
enum { GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, PIECE = 1 << 18 };

static double weight_of(const exchange *x, const char *coding) {
    return accept_weight(x, MHD_HTTP_HEADER_ACCEPT_ENCODING, coding);
}

void accept_encoding_read(exchange *x) {
    double gzip = fmin(weight_of(x, "gzip"), weight_of(x, "x-gzip"));
    double identity = weight_of(x, "identity"), others = weight_of(x, "*");
    gzip = isnan(gzip) ? others : gzip;
    identity = isnan(identity) ? others : identity;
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
