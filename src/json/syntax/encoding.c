#include "json/syntax/encoding.h"

#include <iconv.h>
#include <string.h>

/* Without a mark, the zeros in the first character tell: it is ASCII in JSON and in map YAML. */
static const char *wide_encoding(const unsigned char *b, size_t length) {
    if (length < 4) {
        return NULL;
    }
    if (!b[0] && !b[1]) {
        return "UTF-32BE";
    }
    if (!b[1] || (b[0] == 0xff && b[1] == 0xfe)) {
        return !b[2] && !b[3] ? "UTF-32LE" : "UTF-16LE";
    }
    return !b[0] || (b[0] == 0xfe && b[1] == 0xff) ? "UTF-16BE" : NULL;
}

static void convert(reader *r, const char *encoding, problem_code code) {
    size_t length = (size_t)(r->end - r->text), left = length, room = length / 2 * 3 + 4;
    char *in = (char *)r->text, *converted = NEW(r->scratch, char, room), *out = converted;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        reader_fail(r, code, NULL, "The text is %s, which cannot be read here. Send it as UTF-8.",
                    encoding);
    }
    size_t outcome = iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    if (outcome == (size_t)-1) {
        reader_fail(r, code, NULL,
                    "The text begins as %s but breaks off at byte %zu. Send it as UTF-8, and use "
                    "curl's --data-binary instead of -d.",
                    encoding, length - left);
    }
    r->text = converted;
    r->end = out;
}

void reader_set_text(reader *r, const char *bytes, size_t length, problem_code code) {
    r->text = length ? bytes : "";
    r->end = r->text + length;
    const char *encoding = wide_encoding((const unsigned char *)r->text, length);
    if (encoding) {
        convert(r, encoding, code);
    }
    while (r->end - r->text >= 3 && memcmp(r->text, "\xef\xbb\xbf", 3) == 0) {
        r->text += 3;
    }
}
