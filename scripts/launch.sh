# Shared by ./adit and bench/run: finds a JDK, builds a module when its sources have changed, and execs java.
# In the distribution archive there are no sources, and the jars are in lib.
# The caller sets `root` to the project's folder. This file keeps to bash 3.2 and BSD tools, which macOS has.

readonly REQUIRED_JAVA=25

# A launcher with more needs sets these, and defines finish_build again.
build_options=()
java_options=()
finish_build() { :; }

fail() {
  printf 'adit: %s\n' "$1" >&2
  exit 1
}

# Sets `major` to the feature version of the JDK in a folder, or 0. Reading a file is far faster than running java.
read_java_version() {
  local line
  major=0
  [[ -x $1/bin/java && -x $1/bin/javac && -r $1/release ]] || return 0
  while IFS= read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then major=${BASH_REMATCH[1]}; fi
  done <"$1/release"
}

# Sets `jdk`: ADIT_JAVA_HOME if it is given, else an archive's own runtime, else the first JDK 25 in the usual places, else the first newer one.
find_jdk() {
  local candidate newer='' on_path major
  if [[ -n ${ADIT_JAVA_HOME:-} ]]; then
    read_java_version "$ADIT_JAVA_HOME"
    ((major >= REQUIRED_JAVA)) ||
      fail "ADIT_JAVA_HOME=$ADIT_JAVA_HOME is not a JDK $REQUIRED_JAVA; install one, for example from https://adoptium.net, and point ADIT_JAVA_HOME at it"
    jdk=$ADIT_JAVA_HOME
    return
  fi
  if [[ -x $root/runtime/bin/java ]]; then
    jdk=$root/runtime
    return
  fi
  on_path=$(command -v java) && on_path=$(readlink -f "$on_path" 2>/dev/null) || on_path=''
  for candidate in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    read_java_version "$candidate"
    if ((major == REQUIRED_JAVA)); then
      jdk=$candidate
      return
    fi
    if ((major > REQUIRED_JAVA)); then newer=${newer:-$candidate}; fi
  done
  jdk=$newer
  [[ -n $jdk ]] ||
    fail "found no JDK $REQUIRED_JAVA; install one, for example from https://adoptium.net, and set JAVA_HOME to it if it is not in a usual place"
}

# Folders are compared too, so that a deleted source counts as a change.
is_current() {
  local built=$1 module sources=("$root/pom.xml")
  shift
  for module in "$@"; do sources+=("$root/$module/pom.xml" "$root/$module/src/main"); done
  [[ -f $built/stamp && -z $(find "${sources[@]}" -newer "$built/stamp" -print -quit) ]]
}

# Builds the last of the modules into `built`. Running programs keep their jars, because none is overwritten in place.
build() (
  local built=$1 module main=${*: -1}
  shift
  command -v mvn >/dev/null || fail "building needs Maven 3.8 or newer; install it, for example with: apt install maven"
  mkdir -p "$root/target" 2>/dev/null && [[ -w $root/target ]] || fail "cannot build in $root; copy the project to a folder that you may write to"
  if command -v flock >/dev/null; then
    exec 9>"$root/target/build.lock"
    flock 9
    if is_current "$built" "$@"; then return; fi
  fi
  if [[ -t 2 ]]; then echo "Building Adit, which is needed once after each change to its sources..." >&2; fi
  rm -rf "$built.new" "$built.old"
  mkdir "$built.new"
  touch "$built.new/stamp"
  for module in "$@"; do rm -rf "${root:?}/$module/target/launcher"; done
  if ! (cd "$root" && env -u JAVA_TOOL_OPTIONS JAVA_HOME="$jdk" mvn --batch-mode --quiet -Dlauncher ${build_options[@]+"${build_options[@]}"} --projects "$main" --also-make package) \
    </dev/null >"$built.log" 2>&1; then
    grep -m 10 ERROR "$built.log" >&2 || true
    fail "the build failed; the whole log is in $built.log"
  fi
  cp "$root/$main"/target/launcher/*.jar "$root/$main"/target/launcher/lib/*.jar "$built.new"
  finish_build "$built.new"
  if [[ -d $built ]]; then mv "$built" "$built.old"; fi
  mv "$built.new" "$built"
  rm -rf "$built.old"
)

# Adds the JDK's ahead-of-time cache to `options`, which shortens its start. It is made once for a build and a JDK.
# The cache cannot hold picocli as it is published, so a copy in a newer class format goes first in `classes`.
use_start_cache() {
  local built=$1 cache=$1/start-${jdk//\//-}.aot picocli=("$1"/picocli-[0-9]*.jar) rehearsal=''
  local copy=${picocli[0]}.copy java=(env -u JAVA_TOOL_OPTIONS -u JDK_JAVA_OPTIONS -u _JAVA_OPTIONS "$jdk/bin/java")
  if [[ ! $cache -nt $jdk/release && -w $built ]] && rehearsal=$(mktemp -d "$built/rehearsal.XXXXXX"); then
    if [[ -t 2 ]]; then echo "Preparing a faster start, which is needed once..." >&2; fi
    # An existing copy stays, as the caches of other JDKs hold its date.
    { "${java[@]}" -cp "$classes" org.adit.server.cli.StackMaps "${picocli[0]}" "$rehearsal/copy" &&
      mv -n "$rehearsal/copy" "$copy"; } </dev/null >/dev/null 2>&1 || true
  fi
  # Adapters are machine code for the processor that made the cache, and crash a lesser one (JDK-8388703).
  options+=(-XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching)
  if [[ -f $copy ]]; then classes=$copy:$classes; fi
  if [[ -n $rehearsal ]]; then
    # An empty file stands for a cache that cannot be made.
    "${java[@]}" "${options[@]}" -XX:+UseParallelGC -Xmx1g "-XX:AOTCacheOutput=$rehearsal/cache" -cp "$classes" \
      org.adit.server.cli.Rehearsal "$rehearsal" </dev/null >/dev/null 2>&1 || : >"$rehearsal/cache"
    mv -f "$rehearsal/cache" "$cache" 2>/dev/null || true
    rm -rf "$rehearsal"
  fi
  # The JVM does without a cache that does not fit its options, and would say so on standard output.
  if [[ -s $cache ]]; then options+=("-XX:AOTCache=$cache" '-Xlog:aot*=off,cds*=off'); fi
}

# Whether a command on one small file will end before the optimising compiler, and the profiling for it, have paid off.
ends_soon() {
  if [[ ${1:-} =~ ^(rules|compare|explain|tree|describe|distribution|tables)$ && " $* " == *\ --connect[\ =]* && ! -e ${2:-} ]]; then return; fi
  [[ ${1:-} =~ ^(rules|explain|tree|describe|distribution|export|load)$ && ${2:-} == *.[ct]sv && ${3:--} == -* ]] &&
    [[ ! "$* " =~ --(search|width|depth|full-levels|permutations|folds|test)[\ =] ]] &&
    [[ -n $(find -H "$2" -maxdepth 0 -type f -size -6000k 2>/dev/null) ]]
}

# launch "MODULES" MAIN_CLASS ARGUMENTS...: the modules are in dependency order, and the last holds the class.
launch() {
  local modules main_class=$2 jdk options user_options classes
  read -r -a modules <<<"$1"
  shift 2
  local built=${modules[${#modules[@]} - 1]}
  built=$root/target/run-${built//\//-}
  find_jdk
  if [[ ! -f $root/pom.xml ]]; then
    built=$root/lib
  elif ! is_current "$built" "${modules[@]}"; then
    build "$built" "${modules[@]}"
  fi

  classes="$built/*"

  # Java decodes arguments and file names by the locale, and the C locale would turn every accent into '?'.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) export LC_ALL=C.UTF-8 ;;
  esac
  options=(--add-opens java.base/jdk.internal.misc=ALL-UNNAMED --enable-native-access=ALL-UNNAMED -XX:-UsePerfData
    ${java_options[@]+"${java_options[@]}"})
  if [[ ${1:-} =~ ^(serve|open|server|workbench)$ ]]; then
    options+=("@$root/scripts/cache.options")
  elif [[ $main_class == org.adit.server.cli.Main ]]; then
    use_start_cache "$built"
    # Reflection would otherwise compile a method handle for each constructor and field, which a command uses once.
    options+=(-Djdk.reflect.useNativeAccessorOnly=true)
    if ends_soon "$@"; then
      options+=(-XX:TieredStopAtLevel=1 -XX:Tier3InvocationThreshold=60 -XX:Tier3BackEdgeThreshold=5000)
    elif [[ ${1:-} == load ]]; then
      # Loading gains little from unrolled loops, and compiling them takes a core from it.
      options+=(-XX:-UseSuperWord -XX:LoopUnrollLimit=0 -XX:LoopOptsCount=5 -XX:MaxRecursiveInlineLevel=0)
    fi
  fi
  if [[ -t 0 ]]; then options+=(-Dadit.terminal.input=true); fi
  if [[ -t 1 ]]; then options+=(-Dadit.terminal.output=true); fi
  if [[ -t 2 && ${TERM:-dumb} != dumb ]]; then options+=(-Dadit.terminal.errors=true); fi
  read -r -a user_options <<<"${JAVA_OPTS:-} ${ADIT_JAVA_OPTS:-}"
  # The parallel collector starts fastest and adds least to the inner loops. Two choices would be an error.
  [[ "${user_options[*]:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" == *-XX:+Use*GC* ]] || options+=(-XX:+UseParallelGC)
  exec "$jdk/bin/java" "${options[@]}" ${user_options[@]+"${user_options[@]}"} -cp "$classes${ADIT_DRIVERS:+:$ADIT_DRIVERS/*}" "$main_class" "$@"
}
