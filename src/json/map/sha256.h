/* SHA-256 by Nettle, whose release 4 changed the call for the digest. */
#pragma once

#include <nettle/sha2.h>
#include <nettle/version.h>

static inline void sha256_of(const void *bytes, size_t length, uint8_t digest[SHA256_DIGEST_SIZE]) {
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, length, bytes);
#if NETTLE_VERSION_MAJOR >= 4
    sha256_digest(&hash, digest);
#else
    sha256_digest(&hash, SHA256_DIGEST_SIZE, digest);
#endif
}
