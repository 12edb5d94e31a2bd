#include "json/map/base64.h"

#include <nettle/base64.h>
#include <string.h>

bool encoder_put_base64(map_encoder *e, const char *text) {
    static const char marker[] = ";base64,";
    text += strspn(text, " \t\r\n");
    const char *marked = strncasecmp(text, "data:", 5) == 0 ? strcasestr(text, marker) : NULL;
    if (marked) {
        text = marked + strlen(marker);
    }
    struct base64_decode_ctx decoder;
    if (strchr(text, '-') || strchr(text, '_')) {
        base64url_decode_init(&decoder);
    } else {
        base64_decode_init(&decoder);
    }
    size_t length = strlen(text), room = BASE64_DECODE_LENGTH(length);
    size_t used = room; /* Nettle 4 also reads it, as the room that there is */
    bool valid = base64_decode_update(&decoder, &used, encoder_extend(e, room), length, text);
    e->spec->length -= room - used;
    return valid;
}
