#!/bin/sh
# Installs whichever packages of debian-packages.txt are missing.
set -eu
packages=$(sed 's/#.*//' "$(dirname "$0")/debian-packages.txt" | xargs)

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
	echo "This system has no apt, so nothing was installed. The tests need its equivalents of:" >&2
	echo "  $packages" >&2
	echo "Without them, 'go test ./...' still tests all the pure-Go code." >&2
	exit 0
fi

missing=
for package in $packages; do
	dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
	if ! command -v sudo >/dev/null; then
		echo "Packages are missing and there is no sudo. As root, run:" >&2
		echo "  apt-get update && apt-get install$missing" >&2
		exit 1
	fi
	as_root=sudo
fi

echo "Installing$missing"
# One unreachable source should not stop us if the others have the packages.
$as_root apt-get update -q || echo "apt-get update failed; trying the package lists at hand" >&2

# The tests start a Slurm of their own. The system's daemons have no configuration, so starting
# them can fail the installation: policy-rc.d forbids that meanwhile, unless there is a policy already.
policy=/usr/sbin/policy-rc.d
if [ ! -e "$policy" ] && [ ! -L "$policy" ]; then
	trap '$as_root rm -f "$policy"' EXIT
	trap 'exit 1' HUP INT TERM
	# shellcheck disable=SC2016 # the text of a script
	printf '%s\n' '#!/bin/sh' 'case "$*" in *munge* | *slurm*) exit 101 ;; esac' | $as_root tee "$policy" >/dev/null
	$as_root chmod 755 "$policy"
fi

# shellcheck disable=SC2086 # one argument a package
$as_root env DEBIAN_FRONTEND=noninteractive \
	apt-get install -q -y --no-install-recommends -o DPkg::Lock::Timeout=300 $missing

# Nor should the daemons that we have just installed start at the next boot.
for package in $missing; do
	case $package in
	munge | slurmctld | slurmd) $as_root env PATH="$PATH:/usr/sbin:/sbin" update-rc.d "$package" disable || true ;;
	esac
done
