// The parts that a BSDF is summed from, for four surfaces of one material. The models are pbrt-v3's and glTF's,
// so that their scenes look the same here.
import { Table } from '../arrays'
import { complement, mix, squared } from '../lanes'
import { splat } from '../vector'
import { Vectors } from '../vectors'
import { conductorReflectance, dielectricReflectance, grazingShare } from './fresnel'

/** Grouped by how they are sampled; the order is relied on. */
export const enum TermKind {
  lambert,
  orenNayar,
  coatedBase,
  burley,
  sheen,
  translucent,
  conductorGloss,
  dielectricGloss,
  coatGloss,
  schlickGloss,
  thinTransmission,
  roughRefraction,
  smoothReflection,
  smoothRefraction,
}

/** Behind it lie its three colours. */
@unmanaged
export class Term {
  kind: TermKind
  /** It lies in the clear coat's frame. */
  isCoat: bool
  /** The lanes whose surfaces have it. The others hold anything. */
  isThere: v128
  /** Of being the one that is sampled. Zero where it is not there. */
  chance: v128
  alphaU: v128
  alphaV: v128
  /** The index on the far side over the index on the outgoing side. */
  eta: v128
  /** The reflectance of a Schlick gloss at grazing angles, Oren and Nayar's B over their A, or Burley's roughness. */
  grazing: v128

  /** Everything that is known once the outgoing direction is. */
  get color(): Vectors {
    return this.colors.at(0)
  }

  /** A conductor's index, or else the reflectance head on. */
  get tint(): Vectors {
    return this.colors.at(1)
  }

  /** A conductor's extinction. */
  get k(): Vectors {
    return this.colors.at(2)
  }

  private get colors(): Table<Vectors> {
    return changetype<Table<Vectors>>(changetype<usize>(this) + offsetof<Term>())
  }

  get next(): Term {
    return changetype<Term>(this.colors.at(3))
  }

  get isSmooth(): bool {
    return this.kind >= TermKind.smoothReflection
  }

  get transmits(): bool {
    return (
      this.kind === TermKind.translucent ||
      this.kind === TermKind.thinTransmission ||
      this.kind === TermKind.roughRefraction ||
      this.kind === TermKind.smoothRefraction
    )
  }
}

export const TERM_BYTES: usize = offsetof<Term>() + 3 * offsetof<Vectors>()

/** Sets `reflected` to a gloss's colour times what its facets reflect at this cosine. */
export function reflectByFacets(term: Term, cosine: v128, reflected: Vectors): void {
  const tint = term.tint
  if (term.kind === TermKind.conductorGloss) {
    for (let channel: u32 = 0; channel < 3; channel++)
      reflected.put(channel, conductorReflectance(cosine, tint.at(channel), term.k.at(channel)))
  } else if (term.kind === TermKind.dielectricGloss) {
    reflected.setAll(dielectricReflectance(cosine, term.eta))
  } else if (term.kind === TermKind.thinTransmission) {
    reflected.setAll(splat(1))
  } else {
    const share = grazingShare(cosine)
    const grazing = term.grazing
    reflected.set(mix(tint.x, grazing, share), mix(tint.y, grazing, share), mix(tint.z, grazing, share))
  }
  reflected.multiply(term.color)
}

/** About what share of the light it scatters, with no loss to its roughness. */
export function findTermAlbedo(term: Term, cosine: v128, albedo: Vectors): void {
  albedo.copy(term.color)
  if (term.kind === TermKind.sheen) albedo.scale(splat(0.2))
  else if (term.kind === TermKind.coatedBase) albedo.scale(splat(23.0 / 28))
  else if (term.kind === TermKind.smoothRefraction) albedo.scale(squared(term.eta))
  else if (term.kind === TermKind.roughRefraction)
    albedo.scale(complement(dielectricReflectance(cosine, term.eta)))
  else if (term.kind > TermKind.translucent && !term.isSmooth) reflectByFacets(term, cosine, albedo)
}
