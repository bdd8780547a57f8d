#pragma once

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace sysd {

void optimise(llvm::Module& module, llvm::TargetMachine& target);

}  // namespace sysd
