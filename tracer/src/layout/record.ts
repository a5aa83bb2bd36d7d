/**
 * A record is declared once, here in TypeScript. `BlobWriter` writes it, and the build turns the same
 * declaration into the class that the kernel reads.
 */

/** `&Name` is a pointer to the kernel type `Name`. */
export type FieldType = 'i32' | 'u32' | 'f32' | 'f64' | 'v128' | `&${string}`
export type Fields = Readonly<Record<string, FieldType>>

export interface RecordType<F extends Fields = Fields> {
  readonly fields: F
  readonly offsets: Readonly<Record<keyof F, number>>
  readonly byteLength: number
}

/** An offset in the blob being written (0 is null), or one of the blobs that it imports. */
export type Pointer = number | { imported: number }

export type Values<F extends Fields> = {
  [K in keyof F]?: F[K] extends 'v128' ? ArrayLike<number> : F[K] extends `&${string}` ? Pointer : number
}

function sizeOf(type: FieldType): number {
  return type === 'v128' ? 16 : type === 'f64' ? 8 : 4
}

export function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment
}

/** Lays fields out as AssemblyScript does: in order, each aligned to its size. */
export function record<const F extends Fields>(fields: F): RecordType<F> {
  const offsets: Record<string, number> = {}
  let end = 0
  for (const [name, type] of Object.entries(fields)) {
    offsets[name] = alignUp(end, sizeOf(type))
    end = offsets[name] + sizeOf(type)
  }
  const byteLength = alignUp(end, Math.max(...Object.values(fields).map(sizeOf)))
  return { fields, offsets: offsets as Record<keyof F, number>, byteLength }
}

/** Numbers names from zero, for a `kind` field. */
export function kinds<const Names extends string[]>(
  ...names: Names
): Readonly<Record<Names[number], number>> {
  return Object.fromEntries(names.map((name, index) => [name, index])) as Record<Names[number], number>
}
