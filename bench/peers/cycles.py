"""Renders the benchmark's diffuse scene in Cycles: blender -b --factory-startup -P cycles.py -- FOLDER

FOLDER holds settings.json and the two PLY files that Idlelight loads too. Writes cycles.json with the
seconds for the samples alone, and cycles.rgba with the picture as floats.
"""
import json
import math
import os
import sys
import time

import bpy
import numpy

folder = sys.argv[sys.argv.index("--") + 1]
with open(os.path.join(folder, "settings.json")) as file:
    settings = json.load(file)

bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def add_mesh(name, shader, color):
    with open(os.path.join(folder, name + ".ply"), "rb") as file:
        header, body = file.read().split(b"end_header\n", 1)
    count = int(header.split(b"element vertex ")[1].split()[0])
    # Blender's camera looks along -z, and the scene's along +z. No two triangles share a vertex.
    points = numpy.frombuffer(body, "<f4", 3 * count).reshape(-1, 3) * [1, 1, -1]
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(points.tolist(), [], numpy.arange(count).reshape(-1, 3).tolist())
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    node = material.node_tree.nodes.new(shader)
    node.inputs["Color"].default_value = (color, color, color, 1)
    material.node_tree.links.new(node.outputs[0], material.node_tree.nodes["Material Output"].inputs["Surface"])
    mesh.materials.append(material)
    scene.collection.objects.link(bpy.data.objects.new(name, mesh))


add_mesh("walls", "ShaderNodeBsdfDiffuse", settings["albedo"])
add_mesh("lamp", "ShaderNodeEmission", settings["radiance"])

camera = bpy.data.cameras.new("camera")
camera.sensor_fit = "HORIZONTAL" if settings["width"] < settings["height"] else "VERTICAL"
camera.angle = math.radians(settings["fovDegrees"])
camera.sensor_height = camera.sensor_width
scene.camera = bpy.data.objects.new("camera", camera)
scene.collection.objects.link(scene.camera)

scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = settings["width"], settings["height"]
scene.render.threads_mode, scene.render.threads = "FIXED", settings["threads"]
scene.render.image_settings.file_format = "OPEN_EXR"
scene.render.filepath = os.path.join(folder, "cycles.exr")
cycles = scene.cycles
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.sample_clamp_indirect = cycles.light_sampling_threshold = 0
# Cycles does not count the bounce that reaches the light.
cycles.max_bounces = cycles.diffuse_bounces = settings["maxDepth"] - 1
cycles.pixel_filter_type = "BOX"


def timed_render(samples):
    cycles.samples = samples
    start = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    return time.perf_counter() - start


# The first render warms up, and the second shows what a render costs beside its samples: loading and the BVH.
timed_render(1)
overhead = timed_render(1)
seconds = timed_render(settings["samples"] + 1) - overhead

numpy.array(bpy.data.images.load(scene.render.filepath).pixels, "<f4").tofile(os.path.join(folder, "cycles.rgba"))
with open(os.path.join(folder, "cycles.json"), "w") as file:
    json.dump({"seconds": seconds, "version": bpy.app.version_string}, file)
