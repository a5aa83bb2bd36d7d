/** The one scene model: every importer produces it, and the cutter reads nothing else. */

export type Vec3 = readonly [number, number, number]
/** Linear sRGB primaries, never negative. */
export type Rgb = readonly [number, number, number]
/** An invertible affine transform: the top three rows of a 4x4 matrix, row by row (12 numbers). */
export type Affine = readonly number[]

export interface Scene {
  camera: Camera
  film: Film
  shapes: Shape[]
  instances: Instance[]
  lights: Light[]
}

/** Camera space looks along +z, with +x to the picture's right and +y up. */
export interface Camera {
  projection: 'perspective' | 'orthographic'
  toWorld: Affine
  /** The angle that screen coordinates -1 to 1 span. Perspective only. */
  fovDegrees: number
  /** Left, right, bottom, top. By default the picture's shorter side spans -1 to 1. */
  screenWindow?: readonly [number, number, number, number]
  lensRadius: number
  focalDistance: number
}

export interface Film {
  width: number
  height: number
  /** Left, right, top, bottom as fractions of the picture. Only this part is rendered and returned. */
  crop?: readonly [number, number, number, number]
  samplesPerPixel: number
  /** Bounces: 1 is direct light only. */
  maxDepth: number
  /** Multiplies every pixel. */
  scale: number
  filter: PixelFilter
}

export type PixelFilter = { radiusX: number; radiusY: number } & (
  | { kind: 'box' | 'triangle' }
  | { kind: 'gaussian'; alpha: number }
  | { kind: 'mitchell'; b: number; c: number }
  | { kind: 'sinc'; tau: number }
)

export type Shape = Mesh | Quadric

export interface Appearance {
  material: Material
  /** Only shapes directly in the scene emit, never those of a prototype. */
  emission?: { radiance: Rgb; twoSided: boolean }
  /** Swaps front and back. The front decides which way a shape emits and where glass is entered. */
  flipped: boolean
}

/**
 * Triangles in world space, or in their prototype's space. All numbers are finite. The front is the side
 * that `normals` point to; without them, the side of (p1 - p0) x (p2 - p0), unless `flipped`.
 */
export interface Mesh extends Appearance {
  kind: 'mesh'
  positions: Float32Array
  indices: Uint32Array
  normals?: Float32Array
  /** Without them each triangle spans (0, 0), (1, 0), (1, 1). */
  uvs?: Float32Array
  /** No ray hits where this is zero. */
  alpha?: Texture
  /** No shadow ray hits where this is zero. */
  shadowAlpha?: Texture
}

/**
 * A surface of revolution about its own z axis, swept from +x through `phiMax` radians. The front is
 * the outside (for a disk, +z) whatever the handedness of `toWorld`, unless `flipped`.
 */
export interface Quadric extends Appearance {
  kind: 'sphere' | 'cylinder' | 'disk'
  toWorld: Affine
  radius: number
  /** Zero except for a disk with a hole. */
  innerRadius: number
  /** zMin <= zMax. Both are a disk's height. */
  zMin: number
  zMax: number
  phiMax: number
}

/** Instances of one `Prototype` object share its geometry, all the way to the volunteers. */
export interface Prototype {
  shapes: Shape[]
}

export interface Instance {
  prototype: Prototype
  toWorld: Affine
}

/** A material is the sum of its lobes: at most `MAX_LOBES`, and none for a black surface. */
export interface Material {
  lobes: Lobe[]
  /** Height along the normal, in scene units. */
  bump?: Texture
}

export const MAX_LOBES = 16

/** The GGX alpha along the u and v tangents. Below 0.001 both ways, a surface is perfectly smooth. */
export interface Roughness {
  alphaU: Texture
  alphaV: Texture
}

export type Lobe =
  /** Lambertian, or Oren-Nayar where sigma is above zero. */
  | { kind: 'diffuse'; color: Texture; sigmaDegrees: Texture }
  /** Lambertian transmission. */
  | { kind: 'translucent'; color: Texture }
  /** A perfect reflection with no Fresnel term. */
  | { kind: 'mirror'; color: Texture }
  | ({ kind: 'conductor'; color: Texture; eta: Texture; k: Texture } & Roughness)
  /** `eta` is the index behind the surface over the index in front. Either colour may be black. */
  | ({ kind: 'dielectric'; reflect: Texture; transmit: Texture; eta: Texture } & Roughness)
  /** A glossy coat on a diffuse base (Ashikhmin and Shirley), times `weight`. */
  | ({ kind: 'coated'; weight: Texture; diffuse: Texture; specular: Texture } & Roughness)

/** Every texture gives a colour. Where a number is wanted, the red channel is read, and may be negative. */
export type Texture =
  | { kind: 'constant'; value: Rgb }
  /** With `luminance`, all three channels give the texel's luminance. */
  | { kind: 'image'; image: Image; mapping: Mapping; wrap: 'repeat' | 'clamp' | 'black'; luminance: boolean }
  /** `a` where the floors of the mapped coordinates add up to an even number. */
  | { kind: 'checker'; a: Texture; b: Texture; mapping: Mapping }
  | { kind: 'product'; a: Texture; b: Texture }
  /** (1 - amount) a + amount b, channel by channel. */
  | { kind: 'mix'; a: Texture; b: Texture; amount: Texture }
  /** pbrt-v3's curve from its `roughness` to a GGX alpha. */
  | { kind: 'pbrt-roughness'; a: Texture }

/** `transform` takes (u, v, 0) for `uv`, and the world position for the others, to a point q. */
export interface Mapping {
  /**
   * `uv` and `position` use q as it is. `spherical` gives (theta / pi, phi / 2 pi, 0) of q's direction d,
   * and `cylindrical` gives ((pi + atan2(d.y, d.x)) / 2 pi, d.z, 0).
   */
  kind: 'uv' | 'position' | 'spherical' | 'cylindrical'
  transform: Affine
}

/** Rows run from the top. As a texture, t = 0 is the bottom row. Textures that share an `Image` share its bytes. */
export type Image = {
  width: number
  height: number
  channels: 1 | 3
  /** Where `texels` may lie on disk: fills `target` with those from `start` on, without reading the rest. */
  readTexels?(start: number, target: Uint8Array | Float32Array): void
} & (
  | { encoding: 'srgb8' | 'linear8'; texels: Uint8Array }
  /** Linear, finite and never negative. */
  | { encoding: 'float'; texels: Float32Array }
)

export type Light =
  | { kind: 'point'; position: Vec3; intensity: Rgb }
  /** Full inside `innerDegrees` of `direction`, dark past `outerDegrees`, a fourth power of the cosine between. */
  | {
      kind: 'spot'
      position: Vec3
      direction: Vec3
      intensity: Rgb
      innerDegrees: number
      outerDegrees: number
    }
  | { kind: 'distant'; towardLight: Vec3; irradiance: Rgb }
  /** `radiance` times a latitude-longitude map whose top row is +z and whose left edge is +x, turning to +y. */
  | { kind: 'environment'; toWorld: Affine; radiance: Rgb; image?: Image }
