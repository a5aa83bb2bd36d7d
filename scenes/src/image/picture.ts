/** A rendered picture: linear R, G, B for each pixel, rows from the top. */
export interface Picture {
  width: number
  height: number
  rgb: Float32Array
}
