#include "impl/compiler/front/declared_bindings.hpp"

#include <set>

#include "impl/gl/glsl_syntax.hpp"

namespace gsb::compiler {

DeclaredBinding binding_of(const cross::Compiler& module, uint32_t variable) {
  const cross::SPIRType& type = module.get_type_from_variable(variable);
  DeclaredBinding binding{.kind = DeclaredBinding::Sampler,
                          .point = {static_cast<int>(module.get_decoration(variable, spv::DecorationDescriptorSet)),
                                    static_cast<int>(module.get_decoration(variable, spv::DecorationBinding))},
                          .count = type.array.empty() ? 1 : static_cast<int>(type.array.back())};
  constexpr uint32_t without_a_sampler = 2;  // in OpTypeImage
  if (type.basetype == cross::SPIRType::Image && type.image.sampled == without_a_sampler)
    binding.kind = DeclaredBinding::Image;
  if (type.basetype != cross::SPIRType::Struct) return binding;
  const bool is_storage = module.get_storage_class(variable) == spv::StorageClassStorageBuffer ||
                          module.has_decoration(type.self, spv::DecorationBufferBlock);
  binding.kind = is_storage ? DeclaredBinding::Storage : DeclaredBinding::Uniforms;
  return binding;
}

void add_glsl_bindings(const Module& module, const Glsl& text, DeclaredBindings& bindings) {
  const GlslSyntax syntax(text);
  std::set<std::string> stated;
  for (const Declaration& each : syntax.declarations) {
    if (syntax.spelt(each.qualifiers).find("binding") == std::string::npos) continue;
    if (each.kind == Declaration::Block) stated.insert(syntax.word(each.type.first));
    for (const Declarator& one : each.names) stated.insert(syntax.word(one.name));
  }
  for (const uint32_t id : module.resources()) {
    const cross::SPIRType& type = module.innermost(module.type_of(id));
    const std::string& name = module.get_name(module.is_block(type) ? uint32_t{type.self} : id);
    if (stated.contains(name)) bindings.by_name[name] = binding_of(module, id);
  }
}

}  // namespace gsb::compiler
