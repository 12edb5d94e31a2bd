#include "server/http/content_encoding.h"

#include "server/http/body.h"

#include <string.h>
#include <zlib.h>

enum { GZIP_ONLY = 16 }; /* added to zlib's window bits */

/* Some clients put a character set or a media type in this header, and send the body as it is. */
static bool leaves_body_unchanged(span word) {
    return span_equals(word, "identity") || span_equals(word, "none") ||
           span_equals(word, "binary") || span_equals(word, "ascii") ||
           span_equals(word, "us-ascii") || span_starts_with(word, "utf") ||
           span_starts_with(word, "iso-8859") || span_starts_with(word, "charset=") ||
           memchr(word.bytes, '/', word.length);
}

static bool admit_line(void *context, const char *header) {
    static const char separators[] = ",; \t";
    exchange *x = context;
    for (const char *at = header; *(at += strspn(at, separators));) {
        span word = {at, strcspn(at, separators)};
        at += word.length;
        bool is_gzip = span_equals(word, "gzip") || span_equals(word, "x-gzip");
        if (is_gzip && x->is_gzip) {
            problem_set(&x->call.failure, PROBLEM_UNSUPPORTED_ENCODING, "",
                        "The Content-Encoding names gzip twice. Compress the body once, and say "
                        "so once.");
            return false;
        }
        if (is_gzip) {
            x->is_gzip = true;
        } else if (!leaves_body_unchanged(word)) {
            problem_set(&x->call.failure, PROBLEM_UNSUPPORTED_ENCODING, "",
                        "The Content-Encoding \"%.60s\" is not supported. Compress the body once "
                        "with gzip, or send it as it is and without that header.",
                        header);
            return false;
        }
    }
    return true;
}

bool content_encoding_admit(exchange *x) {
    return exchange_visit_header(x, MHD_HTTP_HEADER_CONTENT_ENCODING, admit_line, x);
}

static bool has_gzip_signature(const void *bytes, size_t length) {
    return length >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
}

static bool refuse(exchange *x, const char *fault) {
    problem_set(&x->call.failure, PROBLEM_INVALID_REQUEST, "",
                "The Content-Encoding is gzip, but the body is not valid gzip: %s. Send the whole "
                "output of gzip (with curl, by --data-binary), or leave out the header.",
                fault);
    return false;
}

/* `outcome` is what inflate() returned instead of Z_OK or Z_STREAM_END. */
static bool explain(exchange *x, const z_stream *stream, int outcome) {
    if (outcome == Z_MEM_ERROR) {
        call_out_of_memory(&x->call);
        return false;
    }
    return refuse(x, outcome == Z_BUF_ERROR ? "it is cut short"
                     : stream->msg          ? stream->msg
                                            : "it is damaged");
}

static bool keep_piece(exchange *x, const char *piece, size_t length) {
    call *c = &x->call;
    c->needs_long_lane = c->is_quick && x->inflated.length + length > SMALL_BODY;
    return !c->needs_long_lane && !c->cancelled &&
           (length == 0 || body_append(x, &x->inflated, piece, length));
}

static bool inflate_member(exchange *x, z_stream *stream) {
    char piece[1 << 15];
    int outcome = inflateReset(stream);
    while (outcome == Z_OK) {
        stream->next_out = (Bytef *)piece;
        stream->avail_out = sizeof piece;
        outcome = inflate(stream, Z_NO_FLUSH);
        if (!keep_piece(x, piece, sizeof piece - stream->avail_out)) {
            return false;
        }
    }
    return outcome == Z_STREAM_END || explain(x, stream, outcome);
}

/* A gzip file is one or more members in a row. --max-body-bytes keeps its length within a uInt. */
static bool inflate_body(exchange *x) {
    z_stream stream = {.next_in = (Bytef *)x->received.bytes, .avail_in = (uInt)x->received.length};
    if (inflateInit2(&stream, GZIP_ONLY + MAX_WBITS) != Z_OK) {
        call_out_of_memory(&x->call);
        return false;
    }
    x->inflated.length = 0; /* the quick lane may have begun */
    const char *fault = "it does not start as gzip does";
    bool sound = true;
    do {
        sound = has_gzip_signature(stream.next_in, stream.avail_in) ? inflate_member(x, &stream)
                                                                    : refuse(x, fault);
        fault = "other bytes follow its end";
    } while (sound && stream.avail_in > 0);
    inflateEnd(&stream);
    return sound;
}

bool content_encoding_decode(exchange *x) {
    if (x->is_gzip && !inflate_body(x)) {
        return false;
    }
    const body_buffer *plain = x->is_gzip ? &x->inflated : &x->received;
    x->call.body = (span){plain->bytes ? plain->bytes : "", plain->length};
    if (has_gzip_signature(x->call.body.bytes, plain->length)) {
        problem_set(&x->call.failure, PROBLEM_INVALID_JSON, "", "%s",
                    x->is_gzip ? "The body is compressed twice. Compress it once."
                               : "The body is gzip. Say so with \"Content-Encoding: gzip\".");
        return false;
    }
    return true;
}
