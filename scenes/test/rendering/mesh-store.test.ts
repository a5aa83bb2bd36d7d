import { mkdtempDisposableSync, readdirSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { cutScene, findSceneFiles, importScene, MeshStore, SAMPLE_SCENE } from '../../src/index.ts'
import { meanOf, render } from './render.ts'

const small = { size: { width: 32, height: 18 }, samplesPerPixel: 4 }
const scratch = () => mkdtempDisposableSync(join(tmpdir(), 'idlelight-test-'))

test('a scene whose meshes lie on disk, in pieces, draws the same picture', async () => {
  using folder = scratch()
  using store = new MeshStore(folder.path, { residentBytes: 2000, pieceTriangles: 100 })
  const files = await findSceneFiles(SAMPLE_SCENE)
  const [whole, spilled] = [await importScene(files), await importScene(files, store)]
  const shapeCount = ({ scene }) =>
    scene.instances.reduce((sum, { prototype }) => sum + prototype.shapes.length, 0)
  assert.ok(store.spilledBytes > 50_000 && shapeCount(spilled) > shapeCount(whole))
  assert.equal(readdirSync(folder.path), [])

  const [expected, actual] = [
    await render(whole.scene, small),
    await render(spilled.scene, { ...small, cells: 5 }),
  ]
  assert.ok(meanOf(expected) > 0.05)
  assert.ok(Buffer.from(actual.sums.buffer).equals(Buffer.from(expected.sums.buffer)))
})

test('normals, uvs and emitters survive the disk', async () => {
  using folder = scratch()
  using store = new MeshStore(folder.path, { residentBytes: 0, pieceTriangles: 1 })
  const quad = (z) =>
    `Shape "trianglemesh" "integer indices" [0 1 2 0 2 3] "point P" [-1 -1 ${z} 1 -1 ${z} 1 1 ${z} -1 1 ${z}]`
  const path = join(folder.path, 'scene.pbrt')
  writeFileSync(
    path,
    `WorldBegin
    Texture "checks" "spectrum" "checkerboard" "float uscale" 3
    Material "matte" "texture Kd" "checks"
    ${quad(2)} "normal N" [0.3 0 -1 0 0.3 -1 -0.3 0 -1 0 0 -1] "float uv" [0 0 2 0 2 1 0 3]
    AreaLightSource "diffuse" "rgb L" [9 9 9]
    ${quad(-1)}
    WorldEnd`,
  )
  const files = await findSceneFiles(path)
  const [whole, spilled] = [(await importScene(files)).scene, (await importScene(files, store)).scene]
  assert.equal([whole.shapes.length, spilled.shapes.length], [2, 3])
  const [expected, actual] = [await render(whole, small), await render(spilled, small)]
  assert.ok(meanOf(expected) > 0.01)
  assert.equal(actual.rgb, expected.rgb)
})

test("a scene's images go to disk too", async () => {
  using folder = scratch()
  using store = new MeshStore(folder.path, { residentBytes: 0 })
  const spheres = [0.25, 0.75].map((gray, index) => {
    writeFileSync(
      join(folder.path, `${index}.pfm`),
      Buffer.concat([Buffer.from('Pf 1 1 -1\n'), Buffer.from(Float32Array.of(gray).buffer)]),
    )
    return `Texture "map" "spectrum" "imagemap" "string filename" "${index}.pfm"
      Material "matte" "texture Kd" "map" Translate 1 0 2 Shape "sphere"`
  })
  const path = join(folder.path, 'scene.pbrt')
  writeFileSync(path, `WorldBegin ${spheres.join('\n')} WorldEnd`)
  const files = await findSceneFiles(path)
  const [whole, spilled] = [(await importScene(files)).scene, (await importScene(files, store)).scene]
  assert.is(store.spilledBytes, 4)
  assert.equal((await cutScene(spilled, 2)).manifest, (await cutScene(whole, 2)).manifest)
})

test('blobs can be taken one by one instead of kept', async () => {
  const { scene } = await importScene(await findSceneFiles(SAMPLE_SCENE))
  const taken = new Map()
  const streamed = await cutScene(scene, 3, {
    onBlob: async (hash, bytes) => void taken.set(hash, bytes.length),
  })
  const kept = await cutScene(scene, 3)
  assert.equal([streamed.manifest, streamed.blobs.size], [kept.manifest, 0])
  assert.equal(taken, new Map([...kept.blobs].map(([hash, bytes]) => [hash, bytes.length])))
})

test.run()
