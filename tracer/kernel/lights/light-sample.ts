import { reserveRecord } from '../workspace'

@unmanaged
export class LightSample {
  direction: v128
  /** For a point or distant light, the irradiance. */
  radiance: v128
  /** To just short of the light. */
  distance: f32
  /** Over solid angle. For a point or distant light, a plain chance. */
  density: f32
  /** No bounce could find this light. */
  isDelta: bool
}

/** The last light sample. */
export const lightSample = reserveRecord<LightSample>()
