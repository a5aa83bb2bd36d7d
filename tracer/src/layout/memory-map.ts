/** How a scene's WebAssembly memory is divided. The wrapper and the kernel both go by this. */

/** Below this lie the kernel's constants, and those of its maths library. */
export const CELL_TABLE_ADDRESS = 65536

/** What each thread needs beside the scene: ray queues, traversal stacks and tile sums. */
export const WORKSPACE_BYTES = 8 * 1024 * 1024

/** A workspace starts with the frame's view, most of which is room for a guide. A stored one has up to 192 regions. */
export const VIEW_BYTES = 224 * 1024

/** No codec needs more for a ray. */
export const MAX_RAY_BYTES = 48
