#!/usr/bin/env bash
# Builds and runs the libFuzzer targets under ASan and UBSan. Needs clang and libclang-rt-dev.
#   tests/fuzz/run.sh [SECONDS [FORMAT...]]      by default, 600 seconds each for mps, lp and model
# The corpus grows, and findings are saved, in build-fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-600}
formats=("${@:2}")
((${#formats[@]})) || formats=(mps lp model)
folder=build-fuzz
mkdir -p "$folder/objects"

read -ra flags <<<"-std=c11 -O1 -g -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 -Iinclude -Isrc \
    -fsanitize=address,undefined -fno-sanitize-recover=all $(pkg-config --cflags ompi-c)"
read -ra libraries <<<"$(pkg-config --libs ompi-c zlib) -lm"

# From an archive, the linker takes only what the targets need.
rm -f "$folder/parts.a"
for source in src/{core,rows,rows/*,model,model/*,distributed}/*.c src/comm/{comm,interrupt}.c \
    src/io/{export,input,output,row_labels}.c src/io/{text,mps,lp,model_file}/*.c; do
    object=$folder/objects/${source//\//_}.o
    $(command -v ccache) clang "${flags[@]}" -fsanitize=fuzzer-no-link -c "$source" -o "$object"
    ar rcs "$folder/parts.a" "$object"
done

for format in "${formats[@]}"; do
    clang "${flags[@]}" -fsanitize=fuzzer -DFUZZ_FORMAT="\"$format\"" tests/fuzz/fuzz_reader.c \
        "$folder/parts.a" "${libraries[@]}" -o "$folder/fuzz_$format"
done

# The leak check after each input stays on. The one at exit would see only Open MPI's own threads.
export ASAN_OPTIONS=leak_check_at_exit=0 OMPI_MCA_pml=ob1 OMPI_MCA_ess_singleton_isolated=1
export OMPI_MCA_opal_signal="" # or Open MPI takes the signal, and libFuzzer saves no finding
for format in "${formats[@]}"; do
    mkdir -p "$folder/corpus_$format"
    time "$folder/fuzz_$format" -max_total_time="$seconds" -max_len=4096 -timeout=60 \
        -verbosity=0 -print_final_stats=1 -artifact_prefix="$folder/${format}_" \
        "$folder/corpus_$format" "tests/fuzz/seeds/$format"
done
