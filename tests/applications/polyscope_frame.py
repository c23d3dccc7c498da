"""polyscope_frame.py OUT.rdc: captures Polyscope drawing points with vectors, and a curve's nodes and edges."""

import sys

import numpy as np
import polyscope as ps
from in_app import captured

if __name__ == "__main__":
    ps.set_use_prefs_file(False)
    ps.set_window_size(640, 400)
    ps.init("openGL3_glfw")
    ps.set_ground_plane_mode("none")
    points = np.random.default_rng(3).normal(size=(3000, 3))
    cloud = ps.register_point_cloud("cloud", points)
    cloud.add_scalar_quantity("height", points[:, 1], enabled=True)
    cloud.add_vector_quantity("swirl", np.cross(points, [0, 1, 0]), enabled=True)
    turns = np.linspace(0, 30, 400)
    ps.register_curve_network("spiral", np.c_[3 * np.cos(turns), turns / 5 - 3, 3 * np.sin(turns)], "line")
    ps.screenshot_to_buffer()
    with captured(sys.argv[1]):
        ps.screenshot_to_buffer()
