"""From LLVM's code to an object file for one level, with llvmlite."""

import sys
from typing import Any

import llvmlite.binding as llvm

from engine.native.levels import Level

# What `levels.py` asks an x86-64 processor with. numba has no way to write these two instructions.
ASKING_THE_PROCESSOR = """
define void @cpuid(i32 %leaf, ptr %registers) {
  %found = call {i32, i32, i32, i32} asm "cpuid", "={ax},={bx},={cx},={dx},{ax},{cx}"(i32 %leaf, i32 0)
  store {i32, i32, i32, i32} %found, ptr %registers
  ret void
}
define i32 @xgetbv() {
  %found = call i32 asm "xgetbv", "={ax},{cx},~{dx}"(i32 0)
  ret i32 %found
}
"""


def joined(codes: list[str], exported: dict[str, str]) -> bytes:
    """Several kernels as one module, with one copy of what they share. `exported` renames those that stay visible."""
    module, *others = map(llvm.parse_assembly, codes)
    for other in others:
        module.link_in(other)
    for value in *module.functions, *module.global_variables:
        if value.name in exported:
            value.name = exported[value.name]
        elif not value.is_declaration:
            value.linkage = "internal"
    return module.as_bitcode()


def object_code(bitcode: bytes, machine: str, level: Level, entries: list[str]) -> bytes:
    """Optimises for the level, and gives each of `entries` the level's suffix."""
    module, target = llvm.parse_bitcode(bitcode), _target(machine, level)
    module.triple, module.data_layout = target.triple, str(target.target_data)
    for entry in entries:
        module.get_function(entry).name = level.symbol(entry)
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization, tuning.slp_vectorization = True, False
    passes = llvm.create_pass_builder(target, tuning)
    passes.getModulePassManager().run(module, passes)
    outside = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
    if needed := [name for name in outside if not name.startswith("llvm.")]:
        raise ValueError(f"it needs {', '.join(needed)} at run time, which the library does not have")
    return target.emit_object(module)


def _target(machine: str, level: Level) -> Any:
    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    llvm.initialize_native_asmparser()
    system = "apple-macosx11.0" if sys.platform == "darwin" else "unknown-linux-gnu"
    target = llvm.Target.from_triple(f"{machine}-{system}")
    return target.create_target_machine(cpu=level.llvm_cpu, opt=3, reloc="pic", codemodel="small")
