#include "server/store/folder.h"

#include "server/store/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

const char *folder_path(file_path *path, const store *s, const char *stem, const char *suffix) {
    (void)snprintf(path->text, sizeof path->text, "%s/%.64s%.8s", s->folder, stem, suffix);
    return path->text;
}

/* All writers share one draft file, so that crashes pile up no litter. */
bool folder_write(const store *s, const char *stem, const char *suffix, const void *bytes,
                  size_t length) {
    file_path path;
    file_path draft;
    return file_replace(folder_path(&path, s, stem, suffix), folder_path(&draft, s, "", ".draft"),
                        bytes, length);
}

bool folder_remove(const store *s, const char *stem, const char *suffix) {
    file_path path;
    return file_remove(folder_path(&path, s, stem, suffix));
}

bool folder_commit(const store *s, problem *failure) {
    return directory_sync(s->folder) || folder_fail(failure, "sync the data folder");
}

bool folder_fail(problem *failure, const char *action) {
    char buffer[128];
    int reason = errno;
    const char *text = strerror_r(reason, buffer, sizeof buffer);
    if (reason == ENOMEM) {
        problem_set(failure, PROBLEM_OUT_OF_MEMORY, "", "Memory ran out. Try again.");
    } else if (reason == ENOSPC || reason == EDQUOT || reason == EFBIG) {
        problem_set(failure, PROBLEM_QUOTA_EXCEEDED, "",
                    "Could not %s: %s. Delete maps or free space on the disk of --data-dir.",
                    action, text);
    } else if (reason == ESTALE) {
        problem_set(failure, PROBLEM_STORAGE_FAILURE, "",
                    "Could not %s: %s. Mount the network file system of --data-dir again.", action,
                    text);
    } else {
        problem_set(failure, PROBLEM_STORAGE_FAILURE, "",
                    "Could not %s: %s. Check that --data-dir is a folder the daemon may write to.",
                    action, text);
    }
    return false;
}
