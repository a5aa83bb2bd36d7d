// The shell and the proxies change the traffic, never the picture.
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { buildDag } from '../../src/cut/voxel-dag.ts'
import { VoxelGrid } from '../../src/cut/voxel-grid.ts'
import { compose, IDENTITY, rotation, scaling } from '../../src/geometry/affine.ts'
import { cutScene } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { render } from './render.ts'

const { ball, cube, diffuse, made, placed, sceneOf } = build
const paint = made(diffuse(0.7))
const UNIT_BOX = { low: [0, 0, 0], high: [1, 1, 1] }

const random = build.seededRandom(9)
const image = {
  width: 512,
  height: 512,
  channels: 3,
  encoding: 'srgb8',
  texels: new Uint8Array(3 * 512 * 512).map(() => 100 + 155 * random()),
}
const wallpaper = made(
  diffuse({
    kind: 'image',
    image,
    mapping: { kind: 'uv', transform: IDENTITY },
    wrap: 'repeat',
    luminance: false,
  }),
)

/** A few large walls around small, detailed things. */
function room(walls, more = {}) {
  const places = Array.from({ length: 8 }, (_, index) => [1, 2, 4].map((bit) => (index & bit ? 2 : -2)))
  return sceneOf({
    shapes: [
      cube(walls, placed([0, 0, 0], 4)),
      ...places.map((place) => ball(12, paint, placed(place, 0.4))),
    ],
    lights: [{ kind: 'point', position: [0.3, 0.2, 3], intensity: [20, 20, 20] }],
    camera: build.cameraAt([0.1, -3.8, 0.2], [0, 0, 0], { fovDegrees: 90 }),
    film: { samplesPerPixel: 16 },
    ...more,
  })
}

async function forwardsPerPath(scene, options) {
  const [whole, cut] = [await render(scene), await render(scene, { cells: 8, ...options })]
  assert.ok(Buffer.from(cut.sums.buffer).equals(Buffer.from(whole.sums.buffer)), 'the sums differ')
  return cut.forwards / (16 * 16 * 16)
}

test('in a room, most rays never travel', async () => {
  assert.ok((await forwardsPerPath(room(paint), { routing: 'portals' })) > 8)
  const forwards = await forwardsPerPath(room(paint), {})
  assert.ok(forwards > 0.05 && forwards < 0.5, `${forwards} forwards a path`)
})

test("walls whose image is over the budget block rays anywhere, and are shaded by their cell's holder", async () => {
  const scene = room(wallpaper)
  const [ample, tight] = [{ sharedBytes: 2_000_000 }, { sharedBytes: 500_000 }]
  assert.ok((await forwardsPerPath(scene, ample)) < 0.5)
  const forwards = await forwardsPerPath(scene, tight)
  assert.ok(forwards > 2 && forwards < 0.6 * (await forwardsPerPath(scene, { routing: 'portals' })))

  const imageCounts = async (options) =>
    (await cutScene(scene, 8, options)).manifest.cells.map((cell) => cell.images.length)
  assert.equal(await imageCounts(ample), Array(8).fill(0))
  assert.equal(await imageCounts(tight), Array(8).fill(1))
})

test('what is shared keeps to its budget', async () => {
  const scene = room(wallpaper)
  const commonBytes = async (options) => (await cutScene(scene, 8, options)).manifest.common.byteLength
  const base = await commonBytes({ routing: 'portals' })
  for (const sharedBytes of [20_000, 200_000, 900_000, 4_000_000]) {
    const added = (await commonBytes({ sharedBytes })) - base
    assert.ok(added > 1000 && added <= sharedBytes, `${added} bytes of ${sharedBytes}`)
  }
})

/** A wall from -1 to 1 in x and y, of `side` by `side` squares. */
function tiled(side, appearance, toWorld) {
  const points = Array.from({ length: (side + 1) ** 2 }, (_, at) =>
    [at % (side + 1), Math.floor(at / (side + 1)), side / 2].map((step) => (2 * step) / side - 1),
  )
  const indices = Array.from({ length: side ** 2 }, (_, square) => {
    const at = square + Math.floor(square / side)
    return [at, at + 1, at + side + 2, at, at + side + 2, at + side + 1]
  })
  return build.mesh(points, indices.flat(), appearance, toWorld)
}

/** Six panels of many triangles, `panelsAt` from the middle of a room whose walls are at 4. */
function panelled(walls, panelsAt) {
  const specks = Array.from({ length: 8 }, (_, index) =>
    ball(
      20,
      paint,
      placed(
        [1, 2, 4].map((bit) => (index & bit ? 2 : -2)),
        0.05,
      ),
    ),
  )
  const turns = [0, 90, 180, 270].map((degrees) => rotation(degrees, [1, 0, 0]))
  turns.push(rotation(90, [0, 1, 0]), rotation(270, [0, 1, 0]))
  const panels = turns.map((turn) => tiled(16, paint, compose(turn, placed([0, 0, panelsAt], panelsAt))))
  return room(paint, { shapes: [cube(walls, placed([0, 0, 0], 4)), ...panels, ...specks] })
}

/** Enough for the panels or for the wallpaper, and not for both. */
const CONTESTED = { sharedBytes: 1_000_000 }

test('the budget goes to the shell or to its images, whichever spares more rays', async () => {
  const hasWallpaper = async (scene) =>
    (await cutScene(scene, 8, CONTESTED)).manifest.cells.every((cell) => cell.images.length === 0)
  // The same triangles and the same image: only where the rays go tells these apart.
  const [panelsHidden, wallsHidden] = [panelled(wallpaper, 4.1), panelled(wallpaper, 3.9)]
  assert.equal([await hasWallpaper(panelsHidden), await hasWallpaper(wallsHidden)], [true, false])
  assert.ok((await forwardsPerPath(panelsHidden, CONTESTED)) < 0.5)
  assert.ok((await forwardsPerPath(wallsHidden, CONTESTED)) < 0.5)
})

test('a shell does not grow to hold what no ray reaches', async () => {
  const commonBytes = async (panelsAt) =>
    (await cutScene(panelled(paint, panelsAt), 8, CONTESTED)).manifest.common.byteLength
  const [hidden, seen] = [await commonBytes(4.1), await commonBytes(3.9)]
  assert.ok(hidden < seen / 2, `${hidden} bytes against ${seen}`)
})

test('the choice does not depend on the camera or the film', async () => {
  const scene = panelled(wallpaper, 3.9)
  const other = {
    ...scene,
    camera: build.cameraAt([0, -50, 0], [0, -60, 0]),
    film: { ...scene.film, maxDepth: 0 },
  }
  assert.equal((await cutScene(other, 8, CONTESTED)).manifest, (await cutScene(scene, 8, CONTESTED)).manifest)
})

test("a large instance's proxy follows its triangles, not its box", async () => {
  const rod = {
    shapes: [
      cube(
        paint,
        compose(rotation(45, [0, 1, 0]), compose(rotation(35, [0, 0, 1]), scaling([3, 0.05, 0.05]))),
      ),
    ],
  }
  const instances = [
    { prototype: rod, toWorld: IDENTITY },
    { prototype: rod, toWorld: scaling([-1, 1, 1]) },
  ]
  assert.ok((await forwardsPerPath(room(paint, { instances }), {})) < 0.7)
})

function isSet({ bricks, side }, [x, y, z]) {
  const brick = 2 * ((x >> 2) + side * ((y >> 2) + side * (z >> 2)))
  return ((bricks[brick + ((z >> 1) & 1)] >>> ((x & 3) + 4 * (y & 3) + 16 * (z & 1))) & 1) === 1
}

test('voxels cover every point of a triangle, and little else', async () => {
  const coordinate = fc.oneof(
    fc.double({ min: -0.5, max: 1.5, noNaN: true }),
    fc.constantFrom(0, 0.25, 0.5, 1),
  )
  const property = fc.property(fc.array(coordinate, { minLength: 9, maxLength: 9 }), (corners) => {
    const grid = new VoxelGrid(UNIT_BOX, 32)
    grid.addTriangle(corners, 0, 1, 2, 1e-6)
    for (let sample = 0; sample < 500; sample++) {
      const [root, v] = [sample % 5 === 0 ? 1 : Math.sqrt(random()), random()]
      const voxel = [0, 1, 2].map((axis) =>
        Math.floor(
          32 *
            ((1 - root) * corners[axis] + root * v * corners[3 + axis] + root * (1 - v) * corners[6 + axis]),
        ),
      )
      assert.ok(voxel.some((index) => index < 0 || index > 31) || isSet(grid, voxel))
    }
    const count = grid.bricks.reduce((sum, word) => sum + word.toString(2).replaceAll('0', '').length, 0)
    assert.ok(count <= 4 * 32 * 32, `${count} voxels`)
  })
  await fc.assert(property, { seed: 12, numRuns: 200 })
})

test('a halved grid is the grid that half the resolution gives', () => {
  const [fine, coarse] = [new VoxelGrid(UNIT_BOX, 32), new VoxelGrid(UNIT_BOX, 16)]
  for (let count = 0; count < 40; count++) {
    const low = [random(), random(), random()]
    for (const grid of [fine, coarse])
      grid.addBox({ low, high: low.map((value) => value + 0.002 * count) }, 0)
  }
  assert.equal([fine.halved().bricks, fine.halved().voxelsPerUnit], [coarse.bricks, coarse.voxelsPerUnit])
})

test('equal subtrees are stored once', () => {
  const grid = new VoxelGrid(UNIT_BOX, 256)
  assert.is(buildDag(grid), undefined)
  grid.addBox({ low: [0, 0, 0.3], high: [1, 1, 0.3] }, 0)
  // One node at each of three levels: a mask, and 16 bricks or 16 places.
  assert.equal([buildDag(grid).topLevel, buildDag(grid).words.length], [3, 2 + 32 + 2 * (2 + 16)])
})

test.run()
