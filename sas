#!/usr/bin/env bash
# Opens JShell with the library imported, or runs a script: see ./sas --help.
# Builds first when the sources have changed. Written for bash 3.2, which macOS ships.
set -euo pipefail
unset CDPATH

fail() {
  echo "sas: $*" >&2
  exit 1
}

project_root() {
  local self=${BASH_SOURCE[0]} link
  while [[ -L $self ]]; do
    link=$(readlink "$self")
    [[ $link == /* ]] || link=$(dirname "$self")/$link
    self=$link
  done
  cd -P "$(dirname "$self")" && pwd
}

# Names a build by what it is made from. Unlike file times, this notices a deleted source.
fingerprint() {
  cd "$root"
  find pom.xml sas-*/pom.xml sas-*/src/main -type f -exec cksum {} + | LC_ALL=C sort | cksum | tr ' ' -
}

check_build_tools() {
  local version pattern='javac ([0-9]+)[0-9.]*'
  version=$("${jdk}javac" -version 2>&1) || fail "${jdk}javac does not run: $version"
  [[ $version =~ $pattern && ${BASH_REMATCH[1]} -ge 17 ]] ||
    fail "needs JDK 17 or later, but found $version. Set JAVA_HOME to a newer JDK."
  command -v mvn >/dev/null || fail "needs Maven to build, but mvn is not on the PATH. Install Maven."
}

# The lock only saves work: every build has a folder of its own and appears by one rename.
# So it is safe to go on without the lock when its holder is dead or slow.
await_other_build() {
  local seconds
  for ((seconds = 0; seconds < 300; seconds++)); do
    ln -sn $$ "$builds/lock" 2>/dev/null && return
    kill -0 "$(readlink "$builds/lock")" 2>/dev/null || break
    ((seconds > 0)) || echo "sas: waiting for another build" >&2
    sleep 1
  done
  ln -sfn $$ "$builds/lock" 2>/dev/null || true
}

# Keeps the last few builds, because an open shell may still be reading one.
remove_old_builds() {
  local old
  # shellcheck disable=SC2012 # Only ls sorts by time everywhere, and these names are plain.
  (cd "$builds" && ls -dt lib-* | tail -n +6) | while read -r old; do rm -rf "${builds:?}/$old"; done
}

build() (
  check_build_tools
  work=$(mkdir -p "$builds" && mktemp -d "$builds/work.XXXXXX") || fail "cannot build in $builds"
  trap 'rm -rf "$work" "$builds/lock"' EXIT
  await_other_build
  [[ ! -d $lib ]] || return 0
  echo "sas: building" >&2
  cd "$root"
  mvn -B -q package -Dquick -Dmaven.test.skip -Dsas.assemble="$work" >&2 </dev/null ||
    fail "the build failed"
  [[ $lib == "$builds/lib-$(fingerprint)" ]] || fail "the sources changed during the build. Try again."
  [[ -d $lib ]] || mv "$work/lib" "$lib"
  remove_old_builds
)

# Archives the classes that a first example loads, so that later starts need not parse them again.
# The archive appears by one rename. After a failure it is empty, and is not used.
archive_classes() (
  work=$(mktemp "$lib/work.XXXXXX") || return 0
  trap 'rm -f "$work"' EXIT
  "${java[@]}" -XX:ArchiveClassesAtExit="$work" "$main" "$root/docs/examples/first-domain.jsh" </dev/null ||
    { rm -f "$work" && : >"$work"; }
  wc -c <"$work" >"$archive.size" && chmod a+r "$work" && mv -f "$work" "$archive"
) >/dev/null 2>&1

# JDK 17 crashes on an archive that was cut short.
archive_is_whole() {
  [[ -f $archive && -f $archive.size && $(wc -c <"$archive") == "$(<"$archive.size")" ]]
}

root=$(project_root)
[[ -f $root/pom.xml ]] || fail "no pom.xml in $root. Link to this script instead of copying it."
[[ $root != *:* ]] || fail "Java cannot load classes from a path with a colon: $root"

jdk=${JAVA_HOME:+$JAVA_HOME/bin/}
for tool in java javac; do
  command -v "$jdk$tool" >/dev/null ||
    fail "needs JDK 17 or later, but $tool is not in ${jdk:-the PATH}. Install one, or set JAVA_HOME."
done

# In the C locale, Java on Linux cannot open a file whose name is not ASCII.
[[ $(locale charmap 2>/dev/null) != ANSI_X3.4-1968 ]] || export LC_ALL=C.UTF-8

builds=$root/target/launcher
lib=$builds/lib-$(fingerprint)
[[ -d $lib ]] || build
touch -c "$lib" 2>/dev/null || true

# JShell puts snippets in the package REPL, so this turns on the user's own assert statements.
java=("${jdk}java" -ea:REPL... -cp "$lib/*")
main=org.sassim.testkit.launcher.Launcher

# An archive fits one build of one JDK. Java checks that too, and then quietly does without it.
# shellcheck disable=SC2012 # Only ls prints a file's size and time everywhere.
archive=$lib/classes-$(ls -lLn "$(command -v "${jdk}java")" | cksum | tr ' ' -).jsa
archive_is_whole || archive_classes || true
if [[ -s $archive ]] && archive_is_whole; then
  java+=(-XX:SharedArchiveFile="$archive" '-Xlog:cds*=off')
fi

# The prompt finds the Javadoc in the sources.
(($# > 0)) || java+=(-Dsas.home="$root" --add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED)

exec "${java[@]}" "$main" "$@"
