// What a forwarded ray costs between real daemons, packet headers included.
import { renderReport } from './command.ts'
import { corpusScene, THESIS_SCENES } from './corpus.ts'
import type { Figure } from './figures.ts'

export async function* benchPackets(folder: string): AsyncGenerator<Figure> {
  for (const name of THESIS_SCENES) {
    const [lattice, raw] = ['lattice', 'raw'].map((codec) =>
      renderReport(
        folder,
        corpusScene(name),
        `--nodes 4 --cells 4 --threads 1 --spp 8 --routing portals --codec ${codec}`,
      ),
    )
    const detail = `raw ${(raw.packetBytes / raw.forwards).toFixed(2)}; ${(lattice.forwards / lattice.paths).toFixed(2)} forwards a path`
    yield { name, value: lattice.packetBytes / lattice.forwards, unit: ' bytes a ray', atMost: 22, detail }
  }
}
