# shellcheck shell=bash
# Sourced by the other scripts: runs their stages, and says how long each took.

# stage NAME COMMAND...  The processor time tells what a stage cost even if it ran beside another.
stage() {
  local TIMEFORMAT="== $1: %0R s, with %0U s user and %0S s system time"
  shift
  time "$@"
}

# Starts a stage on whatever the others leave of the processors. `finish_background` waits for it,
# shows its output, and fails if it did. There is one at a time in a script.
start_background() {
  background_log=$(mktemp)
  # Job control gives it a process group, so that all of it can be stopped if the script ends early.
  set -m
  (
    renice -n 19 -p "$BASHPID" >/dev/null
    stage "$@"
  ) </dev/null >"$background_log" 2>&1 &
  background_job=$!
  set +m
}

finish_background() {
  local status=0
  wait "$background_job" || status=$?
  background_job=
  cat "$background_log"
  rm "$background_log"
  return "$status"
}

end_of_script() {
  if [[ -n ${background_job:-} ]]; then
    kill -- "-$background_job" 2>/dev/null || true
    rm -f "$background_log"
  fi
  echo "== $0 in all: $((SECONDS / 60)) min $((SECONDS % 60)) s" >&2
}
trap end_of_script EXIT
trap 'exit 130' INT
trap 'exit 143' TERM
