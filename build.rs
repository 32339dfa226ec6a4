fn main() {
    // The MiniZinc library is embedded in the executable.
    println!("cargo::rerun-if-changed=mznlib");
}
