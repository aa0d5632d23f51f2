// Keeps a canvas below Streamlit's map and one above it in step with its view. When tiles load, they
// take the backdrop's place. Streamlit does not offer the view, so it is read from React's own records.

const IDLE_MS = 200
const MOVING_MS = 700
const TILES_WAIT_MS = 6000
const TILES_RETRY_MS = 60000

const mercator = (latitude) => Math.asinh(Math.tan(radians(latitude)))

function deckOf(element) {
  const record = Object.keys(element).find((key) => key.startsWith("__reactFiber"))
  for (let fiber = element[record], depth = 0; fiber && depth < 6; fiber = fiber.return, depth += 1) {
    for (let hook = fiber.memoizedState; hook; hook = hook.next) {
      if (hook.memoizedState?.current?.deck) return hook.memoizedState.current.deck
    }
  }
}

// A style can load while its tiles cannot, so the server of its first tiles must answer too.
async function canLoad(address) {
  const get = (url) => fetch(url, { signal: AbortSignal.timeout(TILES_WAIT_MS) })
  const style = await (await get(address)).json()
  const source = Object.values(style.sources).find((source) => source.tiles || source.url)
  if (!source) return true
  const tiles = source.tiles ?? (await (await get(source.url)).json()).tiles
  const reply = await get(tiles[0].replace(/\{[xyz]\}/g, "0"))
  // A server of one region may have no tile of the whole world.
  return reply.ok || reply.status === 404
}

function tilesOf(address) {
  const known = (window.crossdockTiles ??= {})
  const last = known[address]
  if (!last || (last.state === "failed" && Date.now() - last.asked > TILES_RETRY_MS)) {
    const tiles = (known[address] = { state: last?.state ?? "loading", asked: Date.now() })
    canLoad(address).catch(() => false).then((loads) => (tiles.state = loads ? "loaded" : "failed"))
  }
  return known[address].state
}

function viewOf(viewport, kind) {
  if (kind !== "earth") {
    const [[x, y], [right]] = [viewport.project([0, 0]), viewport.project([1, 0])]
    return { pixel: (east, north) => [x + east * (right - x), y - north * (right - x)], kmAPixel: 1 / (right - x) }
  }
  const { longitude, latitude, zoom, bearing, width, height } = viewport
  const [scale, middle] = [(256 * 2 ** zoom) / Math.PI, mercator(latitude)]
  const [cos, sin] = [scale * Math.cos(radians(bearing)), scale * Math.sin(radians(bearing))]
  const pixel = (lon, lat) => {
    const [east, north] = [radians(lon - longitude), mercator(lat) - middle]
    return [width / 2 + east * cos - north * sin, height / 2 - east * sin - north * cos]
  }
  return { pixel, kmAPixel: (EARTH_KM * Math.cos(radians(latitude))) / scale }
}

function penOn(wrapper, name, { width, height }) {
  const canvas = wrapper.querySelector(`.${name}`) ?? wrapper.appendChild(document.createElement("canvas"))
  Object.assign(canvas, { className: name, width: width * devicePixelRatio, height: height * devicePixelRatio })
  const pen = canvas.getContext("2d")
  pen.scale(devicePixelRatio, devicePixelRatio)
  return pen
}

function paint(wrapper, viewport, data, tiles) {
  const [below, above] = ["map-ground", "map-names"].map((name) => penOn(wrapper, name, viewport))
  const ground = groundFor(wrapper, viewport, data, tiles)
  paintNames(above, ground, tiles)
  if (tiles !== "loaded") {
    ground.paintLand(below)
    ground.paintTownNames(below)
  }
  wrapper.dataset.tiles = tiles
  Object.assign(above.canvas, { role: "img", ariaLabel: ground.said.join("; ") })
}

function paintStill(holder, data) {
  const viewport = firstViewport(data.still.view, holder.clientWidth, holder.clientHeight)
  const [pen, ground] = [penOn(holder, "map-still", viewport), groundFor(holder, viewport, data, "off")]
  ground.paintLand(pen)
  paintLayers(pen, data.still, ground)
  paintNames(pen, ground, "off")
  ground.paintTownNames(pen)
  Object.assign(pen.canvas, { role: "img", ariaLabel: ground.said.join("; ") })
}

function groundFor(wrapper, viewport, data, tiles) {
  const { width, height } = viewport
  const zoomButtons = [width - 25, 40, 25, 40]
  return new Ground(data, {
    ...viewOf(viewport, data.kind),
    width,
    height,
    em: 14,
    family: getComputedStyle(wrapper).fontFamily,
    reach: (site) => site.reach,
    taken: tiles === "off" ? [] : [zoomButtons],
    creditsRise: tiles === "loaded" ? 38 : 0,
  })
}

function paintNames(pen, ground, tiles) {
  const failure = tiles === "failed" && "Street tiles could not load"
  ground.paintMargins(pen, tiles === "loaded" ? ground.data.creditsOnTiles : ground.data.credits, [failure])
  ground.paintFarSites(pen)
  ground.paintSiteNames(pen)
}

// As a popover it lies above the whole page, so only the window's edges are left to keep inside.
function keepWhole(tip, wrapper) {
  tip.popover = "manual"
  const observer = new MutationObserver(() => {
    if (tip.style.display === "none" || !tip.isConnected) return
    tip.togglePopover(true)
    const [box, { e: x, f: y }] = [wrapper.getBoundingClientRect(), new DOMMatrix(tip.style.transform)]
    const start = (at, size, room) => Math.max(4, at + 12 + size < room - 4 ? at + 12 : at - 12 - size)
    const [left, top] = [start(box.left + x, tip.offsetWidth, innerWidth), start(box.top + y, tip.offsetHeight, innerHeight)]
    tip.style.translate = `${left - x}px ${top - y}px`
    observer.takeRecords()
  })
  observer.observe(tip, { attributeFilter: ["style"] })
}

export default function ({ data, parentElement }) {
  const holder = parentElement.closest('[data-testid="stVerticalBlock"]')
  let [painted, paintedOn, moved, timer, frame] = ["", null, 0]
  // React gives the holder to whatever takes the map's place, and knows nothing of the still picture in it.
  const isReplaced = () => !holder.classList.contains(`st-key-${data.holder}`)
  holder.replacing?.disconnect()
  holder.replacing = new MutationObserver(() => isReplaced() && holder.querySelector(":scope > .map-still")?.remove())
  holder.replacing.observe(holder, { attributeFilter: ["class"] })
  const look = () => {
    if (isReplaced()) holder.querySelector(":scope > .map-still")?.remove()
    const wrapper = holder.querySelector("#deckgl-wrapper")
    const deck = wrapper && deckOf(wrapper)
    const viewport = deck?.isInitialized && deck.getViewports()[0]
    if (viewport?.width > 1) {
      const tiles = data.tiles ? tilesOf(data.tiles) : "off"
      const view = String([tiles, viewport.width, viewport.height, viewport.project([0, 0]), viewport.zoom, document.fonts.status])
      if (view !== painted || wrapper !== paintedOn) paint(wrapper, viewport, data, tiles)
      ;[painted, paintedOn] = [view, wrapper]
      const tip = holder.querySelector(".deck-tooltip:not([popover])")
      if (tip) keepWhole(tip, wrapper)
      if (deck.props.layers.every((layer) => layer.isLoaded)) holder.querySelector(".map-still")?.remove()
    } else if (data.still && !isReplaced() && holder.clientWidth > 1 && holder.clientHeight > 1) {
      const view = String([holder.clientWidth, holder.clientHeight, document.fonts.status])
      if (view !== painted) paintStill(holder, data)
      painted = view
    }
    if (Date.now() - moved < MOVING_MS) frame = requestAnimationFrame(look)
    else timer = setTimeout(look, IDLE_MS)
  }
  const pause = () => {
    clearTimeout(timer)
    cancelAnimationFrame(frame)
  }
  const wake = () => {
    pause()
    moved = Date.now()
    frame = requestAnimationFrame(look)
  }
  holder.following?.abort()
  const following = (holder.following = new AbortController())
  following.signal.onabort = pause
  for (const event of ["wheel", "pointermove", "pointerup", "keydown"]) {
    holder.addEventListener(event, wake, { capture: true, passive: true, signal: following.signal })
  }
  look()
  return () => following.abort()
}
