/** Runs the statements of a pbrt-v3 scene, in order, to build the scene model. */
import { Assets } from '../files/assets.ts'
import { pathOf, type SceneFiles } from '../files/scene-files.ts'
import { IDENTITY } from '../geometry/affine.ts'
import { checkLimit } from '../limits.ts'
import type { MeshStore } from '../mesh-store.ts'
import type { Scene } from '../model.ts'
import { type Place, quote } from '../scene-error.ts'
import { isConstant } from '../shading/textures.ts'
import type { Tally } from '../tally.ts'
import type { Warnings } from '../warnings.ts'
import { Attributes } from './attributes.ts'
import { type Directive, SYNTAX, type Syntax } from './directives.ts'
import { makeEmission, makeLight } from './lights.ts'
import { DEFAULT_TYPES, makeCamera, makeFilm, type Option, type Options } from './options.ts'
import { Parameters } from './parameters.ts'
import type { Statement } from './parser.ts'
import { makeGeometry, makeShape, readCutouts } from './shapes.ts'
import { forEachStatement } from './statements.ts'
import { makeTexture } from './textures.ts'
import { Transforms } from './transforms.ts'
import { World } from './world.ts'

/** Each leaves something in memory until the import ends. */
const DEFINITIONS = new Set<Directive>([
  'Texture',
  'Material',
  'MakeNamedMaterial',
  'ObjectBegin',
  'CoordinateSystem',
])

export async function importPbrt(
  files: SceneFiles,
  warnings: Warnings,
  tally: Tally,
  store?: MeshStore,
): Promise<Scene> {
  const interpreter = new Interpreter(files, warnings, tally, store)
  const locate = (name: string, usedAt: Place): string => pathOf(files, name, usedAt)
  await forEachStatement(files.entry, locate, (statement) => interpreter.run(statement), warnings, tally)
  return interpreter.scene()
}

class Interpreter {
  readonly #warnings: Warnings
  readonly #tally: Tally
  readonly #assets: Assets
  readonly #transforms: Transforms
  readonly #world: World
  readonly #options: Options
  /** The attribute blocks that are open, each with the attributes around it. */
  readonly #blocks: { outer: Attributes; place: Place }[] = []
  #attributes = new Attributes()
  #cameraToWorld = IDENTITY
  /** Settled by WorldBegin. */
  #view?: Pick<Scene, 'camera' | 'film'>

  constructor(files: SceneFiles, warnings: Warnings, tally: Tally, store?: MeshStore) {
    this.#tally = tally
    this.#warnings = warnings
    this.#assets = new Assets(files, warnings, tally, store)
    this.#transforms = new Transforms(warnings)
    this.#world = new World(warnings, tally, store)
    this.#options = defaultOptions({ file: files.entry }, warnings)
  }

  run(statement: Statement): void | Promise<void> {
    const { directive, place } = statement
    const { block, parameters }: Syntax = SYNTAX[directive]
    if (block === (this.#view ? 'options' : 'world')) {
      const side = this.#view ? 'after' : 'before'
      return this.#warnings.add(place, `${directive} is not allowed ${side} WorldBegin, and is ignored`)
    }
    if (DEFINITIONS.has(directive)) this.#tally.add('definitions', 1, place)
    return parameters || directive === 'NamedMaterial' || directive === 'MediumInterface'
      ? this.#runWithParameters(statement)
      : this.#runPlain(statement)
  }

  scene(): Scene {
    const { shapes, instances, lights } = this.#world
    return { ...(this.#view ?? this.#readOptions()), shapes, instances, lights }
  }

  /** What places an instance is all here, and needs no file and no parameters. */
  #runPlain(statement: Statement): void {
    const { directive, strings, place } = statement
    const name = strings[0]
    switch (directive) {
      case 'WorldBegin':
        this.#view = this.#readOptions()
        return this.#transforms.beginWorld()
      case 'WorldEnd':
        for (const block of this.#blocks) this.#warnings.add(block.place, 'this block is never ended')
        return this.#world.end(place)
      case 'AttributeBegin':
        return this.#beginBlock(place)
      case 'AttributeEnd':
        return this.#endBlock(statement)
      case 'ObjectBegin':
        this.#beginBlock(place)
        return this.#world.beginObject(name, place)
      case 'ObjectEnd':
        this.#world.endObject()
        return this.#endBlock(statement)
      case 'ObjectInstance':
        return this.#world.addInstance(name, this.#transforms.current, place)
      case 'ReverseOrientation':
        this.#attributes.isReversed = !this.#attributes.isReversed
        return
      default:
        return this.#transforms.execute(statement)
    }
  }

  async #runWithParameters(statement: Statement): Promise<void> {
    await this.#loadSpectra(statement)
    const parameters = new Parameters(statement, this.#warnings)
    await this.#execute(statement, parameters)
    // Options are read at WorldBegin, when the last of each is known.
    const { block }: Syntax = SYNTAX[statement.directive]
    if (block !== 'options') parameters.reportUnused()
  }

  #execute(statement: Statement, parameters: Parameters): void | Promise<void> {
    const { directive, strings, place } = statement
    const [name] = strings
    switch (directive) {
      case 'Camera':
      case 'Film':
      case 'PixelFilter':
      case 'Sampler':
      case 'Integrator':
        if (directive === 'Camera') this.#cameraToWorld = this.#transforms.markCamera(place)
        this.#options[directive] = { type: name, parameters }
        return
      case 'Accelerator':
        return
      case 'AreaLightSource':
        this.#attributes.emission = makeEmission(name, parameters)
        return
      case 'Material':
        return this.#attributes.setMaterial(name, parameters)
      case 'MakeNamedMaterial':
        return this.#attributes.nameMaterial(name, parameters)
      case 'NamedMaterial':
        return this.#attributes.useMaterial(name, parameters)
      case 'Texture':
        return this.#texture(strings, parameters)
      case 'LightSource':
        return this.#light(name, parameters)
      case 'Shape':
        return this.#shape(name, parameters)
      case 'MakeNamedMedium':
      case 'MediumInterface':
        if (strings.some(Boolean)) parameters.warn(`media are not supported, so ${directive} is ignored`)
        return parameters.ignoreRest()
      default:
        return this.#runPlain(statement)
    }
  }

  /** Turns each `"spectrum name" "file.spd"` into its colour, so that reading parameters never waits. */
  async #loadSpectra({ parameters }: Statement): Promise<void> {
    for (const [i, parameter] of parameters.entries()) {
      if (parameter.type !== 'spectrum' || !parameter.strings[0]) continue
      const rgb = await this.#assets.spectrum(parameter.strings[0], parameter.place)
      parameters[i] = { ...parameter, type: 'rgb', numbers: Float64Array.from(rgb), strings: [] }
    }
  }

  #readOptions(): Pick<Scene, 'camera' | 'film'> {
    const view = {
      camera: makeCamera(this.#options.Camera, this.#cameraToWorld),
      film: makeFilm(this.#options),
    }
    for (const { parameters } of Object.values(this.#options)) parameters.reportUnused()
    return view
  }

  #beginBlock(place: Place): void {
    checkLimit('blockDepth', this.#blocks.push({ outer: this.#attributes, place }), place)
    this.#attributes = new Attributes(this.#attributes)
    this.#transforms.push(place)
  }

  #endBlock({ directive, place }: Statement): void {
    const block = this.#blocks.pop()
    if (!block) return this.#warnings.add(place, `${directive} has no block to end, and is ignored`)
    this.#attributes = block.outer
    this.#transforms.pop()
  }

  async #texture([name, declared, kind]: string[], parameters: Parameters): Promise<void> {
    const type = declared === 'color' ? 'spectrum' : declared
    if (type !== 'float' && type !== 'spectrum') {
      parameters.warn(
        `the texture type ${quote(type)} is not float, spectrum or color; the texture is ignored`,
      )
      return parameters.ignoreRest()
    }
    const inputs = this.#attributes.inputs(parameters)
    const toWorld = this.#transforms.current
    const texture = await makeTexture(kind, { type, parameters, inputs, toWorld, assets: this.#assets })
    if (texture) this.#attributes.nameTexture(name, type, texture)
  }

  async #light(type: string, parameters: Parameters): Promise<void> {
    this.#tally.add('lights', 1, parameters.place)
    const light = await makeLight(type, parameters, this.#transforms.current, this.#assets)
    if (light) this.#world.lights.push(light)
  }

  async #shape(type: string, parameters: Parameters): Promise<void> {
    const geometry = await makeGeometry(type, parameters, { assets: this.#assets, tally: this.#tally })
    if (!geometry) return
    this.#tally.addShape(geometry, parameters.place)
    const { emission, isReversed } = this.#attributes
    const cutouts = readCutouts(type, this.#attributes.inputs(parameters))
    const material = this.#attributes.materialFor(parameters)
    if (!material && !emission)
      return parameters.warn('a shape with no material bounds a medium, and is left out')
    if (cutouts.alpha && isConstant(cutouts.alpha, 0) && !emission) return

    const appearance = {
      material: material ?? { lobes: [] },
      flipped: isReversed,
      ...(emission && { emission }),
    }
    const toWorld = this.#transforms.current
    this.#world.addShape(
      makeShape(geometry, { ...appearance, ...cutouts }, toWorld),
      toWorld,
      parameters.place,
    )
  }
}

function defaultOptions(place: Place, warnings: Warnings): Options {
  const option = (directive: keyof Options): Option => {
    const type = DEFAULT_TYPES[directive]
    return {
      type,
      parameters: new Parameters(
        { directive, place, strings: [type], numbers: [], parameters: [] },
        warnings,
      ),
    }
  }
  return {
    Camera: option('Camera'),
    Film: option('Film'),
    PixelFilter: option('PixelFilter'),
    Sampler: option('Sampler'),
    Integrator: option('Integrator'),
  }
}
