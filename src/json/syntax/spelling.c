#include "json/syntax/spelling.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 32 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST), columns = strnlen(b, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

const char *nearest_name(const char *word, const char *const *names) {
    const char *nearest = NULL;
    double best_difference = 0.55;
    for (; *names; names++) {
        size_t longer = strlen(word) > strlen(*names) ? strlen(word) : strlen(*names);
        double difference = (double)edit_distance(word, *names) / (double)least(longer, LONGEST);
        /* A word that is part of a name, like "radius" of "robot_radius", probably means it. */
        if (strlen(word) > 2 && strlen(*names) > 2 &&
            (strcasestr(*names, word) || strcasestr(word, *names))) {
            difference /= 2;
        }
        if (difference < best_difference) {
            best_difference = difference;
            nearest = *names;
        }
    }
    return nearest;
}

bool is_slip_for(const char *word, const char *name) {
    size_t length = strlen(name);
    if (length > 8 && strncasecmp(word, name, length) == 0 &&
        isalpha((unsigned char)word[length])) {
        return true; /* free_threshold */
    }
    if (length <= 4 && (strlen(word) != length || !same_letter(*word, *name))) {
        return false; /* "model" and "node" are not "mode" */
    }
    return edit_distance(word, name) <= (length > 8 ? 2 : 1);
}
