#!/bin/sh
# Builds the C library, and installs it with its header, pkg-config file and licences under a prefix.
set -eu
[ $# -eq 1 ] || { echo "usage: $0 PREFIX" >&2; exit 2; }
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "$1/include" "$1/lib/pkgconfig" "$1/share/doc/hardyz"
prefix=$(cd "$1" && pwd)
target=${CARGO_TARGET_DIR:-$here/../../target}
cargo build --release --manifest-path "$here/Cargo.toml" --target-dir "$target"

case $(uname) in
Darwin) suffix=dylib versioned=libhardyz.0.dylib ;;
*) suffix=so versioned=libhardyz.so.0 ;;
esac
install -m 644 "$here/include/hardyz.h" "$prefix/include/"
install -m 644 "$target/release/libhardyz_c.a" "$prefix/lib/libhardyz.a"
install -m 755 "$target/release/libhardyz_c.$suffix" "$prefix/lib/$versioned"
# The library holds the font DejaVu Sans, whose notice is among these.
install -m 644 "$here"/../../LICENSE-* "$prefix/share/doc/hardyz/"
ln -sf "$versioned" "$prefix/lib/libhardyz.$suffix"
cat >"$prefix/lib/pkgconfig/hardyz.pc" <<PC
prefix=$(printf %s "$prefix" | sed 's/ /\\ /g')
libdir=\${prefix}/lib
includedir=\${prefix}/include

Name: hardyz
Description: Hardy's Z(t), the Riemann zeta function on the critical line
Version: $(sed -n 's/^version = "\(.*\)"/\1/p' "$here/../../Cargo.toml")
Cflags: -I\${includedir}
Libs: -L\${libdir} -lhardyz
Libs.private: -lpthread -ldl -lm
PC
