"""The little of Vulkan that a replay needs, on lavapipe. All memory is the host's, and every image's layout general."""

import functools
import types

import numpy as np
import vulkan as vk

FORMATS = {
    "RGBA8": vk.VK_FORMAT_R8G8B8A8_UNORM,
    "DEPTH": vk.VK_FORMAT_D32_SFLOAT,
    "RGBA32F": vk.VK_FORMAT_R32G32B32A32_SFLOAT,
    "RG32F": vk.VK_FORMAT_R32G32_SFLOAT,
    "RGBA32UI": vk.VK_FORMAT_R32G32B32A32_UINT,
    "RG32UI": vk.VK_FORMAT_R32G32_UINT,
    "R32UI": vk.VK_FORMAT_R32_UINT,
}
GENERAL = vk.VK_IMAGE_LAYOUT_GENERAL
EVERYTHING = vk.VK_ACCESS_MEMORY_READ_BIT | vk.VK_ACCESS_MEMORY_WRITE_BIT


class Device:
    def __init__(self):
        application = vk.VkApplicationInfo(apiVersion=vk.VK_MAKE_VERSION(1, 1, 0))
        instance = vk.vkCreateInstance(vk.VkInstanceCreateInfo(pApplicationInfo=application), None)
        physical = next(
            each
            for each in vk.vkEnumeratePhysicalDevices(instance)
            if vk.vkGetPhysicalDeviceProperties(each).deviceName.startswith("llvmpipe")
        )
        info = vk.VkDeviceCreateInfo(
            pNext=vk.VkPhysicalDeviceVertexAttributeDivisorFeaturesKHR(
                pNext=vk.VkPhysicalDeviceLineRasterizationFeaturesEXT(bresenhamLines=1),
                vertexAttributeInstanceRateDivisor=1,
            ),
            pQueueCreateInfos=[vk.VkDeviceQueueCreateInfo(queueCount=1, pQueuePriorities=[1.0])],
            ppEnabledExtensionNames=["VK_EXT_vertex_attribute_divisor", "VK_EXT_line_rasterization"],
            pEnabledFeatures=vk.VkPhysicalDeviceFeatures(geometryShader=1, largePoints=1, shaderClipDistance=1),
        )
        self.device = vk.vkCreateDevice(physical, info, None)
        self.queue = vk.vkGetDeviceQueue(self.device, 0, 0)
        pool = self.create("CommandPool", flags=vk.VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT)
        wanted = vk.VkCommandBufferAllocateInfo(commandPool=pool, commandBufferCount=1)
        self.cmd = vk.vkAllocateCommandBuffers(self.device, wanted)[0]
        vk.vkBeginCommandBuffer(self.cmd, vk.VkCommandBufferBeginInfo())
        attachments = [
            vk.VkAttachmentDescription(format=FORMATS[texel], samples=1, initialLayout=GENERAL, finalLayout=GENERAL)
            for texel in ("RGBA8", "DEPTH")
        ]
        subpass = vk.VkSubpassDescription(
            pColorAttachments=[vk.VkAttachmentReference(0, GENERAL)],
            pDepthStencilAttachment=vk.VkAttachmentReference(1, GENERAL),
        )
        self.render_pass = self.create("RenderPass", pAttachments=attachments, pSubpasses=[subpass])

    def create(self, kind, **fields):
        return getattr(vk, f"vkCreate{kind}")(self.device, getattr(vk, f"Vk{kind}CreateInfo")(**fields), None)

    def finish(self):
        vk.vkEndCommandBuffer(self.cmd)
        vk.vkQueueSubmit(self.queue, 1, [vk.VkSubmitInfo(pCommandBuffers=[self.cmd])], vk.VK_NULL_HANDLE)
        vk.vkQueueWaitIdle(self.queue)
        vk.vkBeginCommandBuffer(self.cmd, vk.VkCommandBufferBeginInfo())

    def barrier(self, source=EVERYTHING, destination=EVERYTHING, images=()):
        stages = vk.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT
        memory = [vk.VkMemoryBarrier(srcAccessMask=source, dstAccessMask=destination)]
        vk.vkCmdPipelineBarrier(self.cmd, stages, stages, 0, 1, memory, 0, None, len(images), list(images) or None)

    def with_memory(self, kind, handle):
        size = getattr(vk, f"vkGet{kind}MemoryRequirements")(self.device, handle).size
        memory = vk.vkAllocateMemory(self.device, vk.VkMemoryAllocateInfo(allocationSize=size), None)
        getattr(vk, f"vkBind{kind}Memory")(self.device, handle, memory, 0)
        return memory

    def buffer(self, content):
        """Returns it, and its bytes."""
        handle = self.create("Buffer", size=len(content), usage=0x1F3)  # all but texel buffers
        mapped = vk.vkMapMemory(self.device, self.with_memory("Buffer", handle), 0, len(content), 0)
        mapped[:] = content
        return handle, mapped

    def image(self, texel, width, height, levels=1, layers=1):
        is_depth = texel == "DEPTH"
        attachment = (
            vk.VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT if is_depth else vk.VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
        )
        handle = self.create(
            "Image",
            imageType=vk.VK_IMAGE_TYPE_2D,
            format=FORMATS[texel],
            extent=vk.VkExtent3D(width, height, 1),
            mipLevels=levels,
            arrayLayers=layers,
            samples=1,
            usage=0x7 | attachment,  # transfers and sampling
        )
        self.with_memory("Image", handle)
        aspect = vk.VK_IMAGE_ASPECT_DEPTH_BIT if is_depth else vk.VK_IMAGE_ASPECT_COLOR_BIT
        whole = vk.VkImageSubresourceRange(aspect, 0, levels, 0, layers)
        self.barrier(images=[vk.VkImageMemoryBarrier(newLayout=GENERAL, image=handle, subresourceRange=whole)])
        views = [
            self.create(
                "ImageView",
                image=handle,
                viewType=vk.VK_IMAGE_VIEW_TYPE_2D,
                format=FORMATS[texel],
                subresourceRange=vk.VkImageSubresourceRange(aspect, 0, levels, layer, 1),
            )
            for layer in range(layers)
        ]
        return types.SimpleNamespace(handle=handle, views=views, aspect=aspect, size=(width, height), layers=layers)

    def region(self, image):
        layers = vk.VkImageSubresourceLayers(image.aspect, 0, 0, image.layers)
        return [vk.VkBufferImageCopy(imageSubresource=layers, imageExtent=vk.VkExtent3D(*image.size, 1))]

    def upload(self, image, content):
        vk.vkCmdCopyBufferToImage(self.cmd, self.buffer(content)[0], image.handle, GENERAL, 1, self.region(image))
        self.barrier()

    def download(self, image):
        buffer, mapped = self.buffer(bytes(4 * image.size[0] * image.size[1] * image.layers))
        self.barrier()
        vk.vkCmdCopyImageToBuffer(self.cmd, image.handle, GENERAL, buffer, 1, self.region(image))
        self.finish()
        return np.frombuffer(mapped, np.uint8).reshape(image.layers, *image.size[::-1], 4)

    def texture(self, content, texel, width, height):
        levels = max(width, height).bit_length() if texel == "RGBA8" else 1
        image = self.image(texel, width, height, levels)
        self.upload(image, content)

        def level(number):
            corner = vk.VkOffset3D(max(width >> number, 1), max(height >> number, 1), 1)
            return vk.VkImageSubresourceLayers(image.aspect, number, 0, 1), [vk.VkOffset3D(0, 0, 0), corner]

        for number in range(1, levels):
            blit = [vk.VkImageBlit(*level(number - 1), *level(number))]
            vk.vkCmdBlitImage(self.cmd, image.handle, GENERAL, image.handle, GENERAL, 1, blit, vk.VK_FILTER_LINEAR)
            self.barrier()
        smooth = int(texel == "RGBA8")
        image.state = {"magFilter": smooth, "minFilter": smooth, "mipmapMode": smooth, "maxLod": levels}
        image.sampler = self.create("Sampler", **image.state)
        return image

    def set_sampler(self, image, parameter, value):
        """The README says it in OpenGL's words."""
        if parameter.startswith("GL_TEXTURE_WRAP"):
            mode = getattr(vk, value.replace("GL_", "VK_SAMPLER_ADDRESS_MODE_"))
            image.state["addressMode" + "UVW"["STR".index(parameter[-1])]] = mode
        else:
            fields = {"GL_TEXTURE_MIN_FILTER": ("minFilter", "mipmapMode"), "GL_TEXTURE_MAG_FILTER": ("magFilter",)}
            linear = [int(word.endswith("LINEAR")) for word in value.split("_MIPMAP_")]
            image.state.update(zip(fields[parameter], linear, strict=True))
        image.sampler = self.create("Sampler", **image.state)

    def descriptor_sets(self, bound, pushed=None):
        """`bound` has a type and a resource for each set and binding. Returns a pipeline layout, and the sets."""
        count = 1 + max((number for number, _ in bound), default=0)
        own = [{binding: thing for (of, binding), thing in sorted(bound.items()) if of == i} for i in range(count)]
        layouts, sets = zip(*map(self.descriptor_set, own), strict=True)
        return self.create("PipelineLayout", pSetLayouts=list(layouts), pPushConstantRanges=pushed), list(sets)

    def descriptor_set(self, bound):
        bindings = [
            vk.VkDescriptorSetLayoutBinding(number, kind, 1, vk.VK_SHADER_STAGE_ALL)
            for number, (kind, _) in bound.items()
        ]
        layout = self.create("DescriptorSetLayout", pBindings=bindings or None)
        pool = self.create(
            "DescriptorPool", maxSets=1, pPoolSizes=[vk.VkDescriptorPoolSize(kind, 32) for kind in range(10)]
        )
        wanted = vk.VkDescriptorSetAllocateInfo(descriptorPool=pool, pSetLayouts=[layout])
        made = vk.vkAllocateDescriptorSets(self.device, wanted)[0]
        for number, (kind, thing) in bound.items():
            if isinstance(thing, types.SimpleNamespace):
                info = {"pImageInfo": [vk.VkDescriptorImageInfo(thing.sampler, thing.views[0], GENERAL)]}
            else:
                size = 16 if kind == vk.VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC else 2**64 - 1
                info = {"pBufferInfo": [vk.VkDescriptorBufferInfo(thing, 0, size)]}
            write = vk.VkWriteDescriptorSet(
                dstSet=made, dstBinding=number, descriptorCount=1, descriptorType=kind, **info
            )
            vk.vkUpdateDescriptorSets(self.device, 1, [write], 0, None)
        return layout, made

    def pipeline(self, of, layout):
        """`of` has SPIR-V for each stage, and the README's fields."""

        def fields(*parts):
            return {name: value for name, value in vars(of).items() if any(part in name for part in parts)}

        stages = [
            vk.VkPipelineShaderStageCreateInfo(
                stage=stage,
                module=self.create("ShaderModule", codeSize=len(code), pCode=code),
                pName="main",
                **fields("Special"),
            )
            for stage, code in of.stages.items()
        ]
        if len(stages) == 1:
            info = vk.VkComputePipelineCreateInfo(stage=stages[0], layout=layout)
            return vk.vkCreateComputePipelines(self.device, vk.VK_NULL_HANDLE, 1, [info], None)[0]

        bresenham = vk.VkPipelineRasterizationLineStateCreateInfoEXT(lineRasterizationMode=2)  # as OpenGL draws them
        divisors = [vk.VkVertexInputBindingDivisorDescriptionKHR(*each) for each in of.divisors]
        info = vk.VkGraphicsPipelineCreateInfo(
            pStages=stages,
            pVertexInputState=vk.VkPipelineVertexInputStateCreateInfo(
                pNext=vk.VkPipelineVertexInputDivisorStateCreateInfoKHR(pVertexBindingDivisors=divisors)
                if divisors
                else None,
                pVertexBindingDescriptions=[vk.VkVertexInputBindingDescription(*each) for each in of.bindings] or None,
                pVertexAttributeDescriptions=[vk.VkVertexInputAttributeDescription(*each) for each in of.attributes]
                or None,
            ),
            pInputAssemblyState=vk.VkPipelineInputAssemblyStateCreateInfo(**fields("topology", "Restart")),
            pViewportState=vk.VkPipelineViewportStateCreateInfo(viewportCount=1, scissorCount=1),
            pRasterizationState=vk.VkPipelineRasterizationStateCreateInfo(
                pNext=bresenham, lineWidth=1, **fields("cull", "front")
            ),
            pMultisampleState=vk.VkPipelineMultisampleStateCreateInfo(rasterizationSamples=1),
            pDepthStencilState=vk.VkPipelineDepthStencilStateCreateInfo(**fields("depth")),
            pColorBlendState=vk.VkPipelineColorBlendStateCreateInfo(
                pAttachments=[
                    vk.VkPipelineColorBlendAttachmentState(
                        **fields("blend", "BlendFactor", "rBlendOp", "aBlendOp", "colorWrite")
                    )
                ]
            ),
            pDynamicState=vk.VkPipelineDynamicStateCreateInfo(
                pDynamicStates=[vk.VK_DYNAMIC_STATE_VIEWPORT, vk.VK_DYNAMIC_STATE_SCISSOR]
            ),
            layout=layout,
            renderPass=self.render_pass,
        )
        return vk.vkCreateGraphicsPipelines(self.device, vk.VK_NULL_HANDLE, 1, [info], None)[0]


@functools.cache
def the_device():
    return Device()
