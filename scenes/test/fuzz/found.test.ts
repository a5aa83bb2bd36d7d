// What the fuzzer has found, and others of the same kinds.
import { runInNewContext } from 'node:vm'
import { writeExr } from 'hdrify'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { describe, fuzz } from '../../../protocol/test/fuzz/fuzzer.ts'
import { decodeImage } from '../../src/image/decode-image.ts'
import { joinChunks } from '../../src/image/exr-layout.ts'
import { cutScene, frameScene } from '../../src/index.ts'
import { exr, hdr, tga } from '../image-files.ts'
import { holderOf } from '../rendering/render.ts'
import { assertRefused, importText } from '../scene-folder.ts'
import { SCENES } from './found-scenes.ts'

const decode = (bytes) => decodeImage(Buffer.from(bytes), 'map')

test('a ray that is sent from beyond the scene, and away from it, comes to an end', async () => {
  const text = (lookAt) => `LookAt 0 0 9 ${lookAt} 0 1 0 Camera "perspective" "float fov" 10 WorldBegin
    Shape "disk" "float radius" 3 Shape "loopsubdiv" "point P" [ 0 0 1  1 0 1  0 1 2 ] WorldEnd`
  const [facing, away] = [await importText(text('0 0 0')), await importText(text('0 0 20'))]
  const cut = await cutScene(facing, 2)
  const task = { x: 0, y: 0, width: 8, height: 8, firstSample: 0, sampleCount: 1 }
  const emptyHanded = (scene) => holderOf(cut, frameScene(scene, { size: task }), () => false)
  // A camera ray travels as its path's number, so this receiver aims it the other way.
  const [{ groups }] = (await emptyHanded(facing)).trace([
    { task, cameraPaths: { first: 0, count: 64 }, groups: [] },
  ])
  assert.ok(groups.length > 0)
  const receiver = await emptyHanded(away)
  const trace = () => receiver.trace([{ task, groups }])[0]
  // Only a script can be stopped if it hangs.
  assert.is(runInNewContext('trace()', { trace }, { timeout: 20_000 }).malformed, false)
})

test('scenes of extreme proportions are cut and rendered within the bounds', async () => {
  const { outcomes, faults } = await fuzz(new URL('found-scenes.ts', import.meta.url), {
    count: SCENES.length,
  })
  assert.equal(faults.map(describe), [])
  assert.equal(outcomes, { rendered: SCENES.length })
})

test('a pixel filter whose weights cancel out is refused, as it would make every pixel NaN', async () => {
  for (const filter of ['"mitchell" "float B" 0.3 "float C" 1e19', '"sinc" "float tau" 1e-320']) {
    const scene = await importText(`PixelFilter ${filter} WorldBegin WorldEnd`)
    await assertRefused(() => frameScene(scene), /pixel filter cancel out/)
  }
})

test('an EXR channel of an unknown type is refused before it sizes a buffer', async () => {
  const picture = {
    width: 5,
    height: 18,
    data: new Float32Array(360).fill(1),
    linearColorSpace: 'linear-rec709',
  }
  const bytes = Buffer.from(writeExr(picture, { compression: 5 }))
  await decode(bytes)
  bytes[bytes.indexOf('B\0\x01\0\0\0') + 4] = 0xff
  await assertRefused(() => decode(bytes), /its channel "B" is subsampled, or not of halves or floats/)
})

test('an image that claims more than its bytes can hold is refused from its header', async () => {
  const wide = tga({ width: 0, height: 0, type: 10 }, [0x81, 1, 2, 3]).fill(0x3f, 12, 16)
  const tall = Buffer.from(
    hdr([[1, 2, 3, 128]])
      .toString('latin1')
      .replace('-Y 1 ', '-Y 30000000 '),
    'latin1',
  )
  for (const bytes of [wide, tall, exr({ window: [0, 0, 2 ** 27, 0] }, [[[0], [1]]])]) {
    await assertRefused(() => decode(bytes), /it is too short for \d+ by \d+ pixels/)
  }
})

test('the chunks of an EXR must cover its window, lie inside it, and not overlap', async () => {
  await assertRefused(() => decode(exr({ window: [0, 0, 0, 99] }, [[[0], [1]]])), /1 of its 100 chunks/)
  const outside = exr({ window: [0, 0, 0, 0], tiles: [16384, 16384] }, [[[-1, -1, 0, 0], [1]]])
  await assertRefused(() => decode(outside), /a tile outside its window/)

  const line = exr({ window: [0, 0, 99, 0] }, [[[0], Array(100).fill(1)]])
  const [header, chunk] = [line.subarray(0, -416), line.subarray(-408)]
  const repeated = joinChunks(header, [...Array(9).fill(new Uint8Array()), chunk])
  await assertRefused(() => decode(repeated), /its chunks overlap/)
})

test.run()
