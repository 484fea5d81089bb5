# Sourced by the scripts beside it, which set $root. Builds the bench module, and defines `launch MAIN_CLASS ARGUMENT...`.
# shellcheck shell=sh disable=SC2154
JAVA_HOME=$("$root/ogive" --print-jdk)
export JAVA_HOME

mvn -B -q -f "$root/pom.xml" -pl bench -am -Dmaven.test.skip=true package >&2

# Where these are set, they override OpenBLAS's own choice of kernel and block size, and slow it.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
export OPENBLAS_NUM_THREADS=1
# Huge pages, as under the launcher.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.arena_max=1:glibc.malloc.top_pad=16777216

# JMH's forks inherit these flags. JMH itself uses sun.misc.Unsafe.
launch() {
    exec "$JAVA_HOME/bin/java" "@$root/jvm.options" -XX:+UseSerialGC --sun-misc-unsafe-memory-access=allow \
        -cp "$root/bench/target/classes:$(cat "$root/bench/target/classpath")" "$@"
}
