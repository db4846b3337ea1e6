/* Pseudo-random numbers that depend only on their keys, so that any rank can make any of them. */
#pragma once

#include <stdint.h>

/* The output function of SplitMix64 (Steele, Lea and Flood). */
static inline uint64_t random_mix(uint64_t key) {
    key += 0x9e3779b97f4a7c15U;
    key = (key ^ (key >> 30)) * 0xbf58476d1ce4e5b9U;
    key = (key ^ (key >> 27)) * 0x94d049bb133111ebU;
    return key ^ (key >> 31);
}

struct random {
    uint64_t key;
};

static inline struct random random_stream(uint64_t seed, uint64_t stream) {
    return (struct random){random_mix(random_mix(seed) ^ stream)};
}

/* Strictly between low and high. */
static inline double random_uniform(struct random *random, double low, double high) {
    double unit = ((double)(random_mix(random->key++) >> 12) + 0.5) * 0x1p-52;
    return low + (high - low) * unit;
}
