# This file makes the module a kernel. It has nothing that other kernels call.
