#include "server/store/names.h"

#include "server/store/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = MAP_ID_LENGTH + 2 }; /* an editor may end it with CR LF */

bool name_is_valid(const char *text, size_t length) {
    bool valid = length > 0 && length <= LONGEST_MAP_NAME && isalnum((unsigned char)*text);
    for (const char *c = text; valid && c < text + length; c++) {
        valid = isalnum((unsigned char)*c) || *c == '.' || *c == '_' || *c == '-';
    }
    return valid;
}

bool name_read(const store *s, const char *name, char id[MAP_ID_LENGTH + 1]) {
    file_path path;
    size_t length = 0;
    char *line = file_read(folder_path(&path, s, name, NAME_SUFFIX), LONGEST_LINE, &length);
    if (!line) {
        errno = errno == EFBIG || errno == EISDIR ? EBADMSG : errno;
        return false;
    }
    line[length] = '\0';
    line[strcspn(line, "\r\n")] = '\0';
    bool valid = map_id_is_valid(line);
    if (valid) {
        memcpy(id, line, MAP_ID_LENGTH + 1);
    }
    free(line);
    errno = EBADMSG;
    return valid;
}

bool name_write(const store *s, const char *name, const char *id) {
    char line[MAP_ID_LENGTH + 2];
    (void)snprintf(line, sizeof line, "%.64s\n", id);
    return folder_write(s, name, NAME_SUFFIX, line, strlen(line));
}
