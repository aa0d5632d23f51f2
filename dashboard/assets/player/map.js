// The map: routes that fill in as they are driven, stops that light up when served, and the trucks.

const CROWDED_SITES = 120
const MOST_TRUCKS_NAMED = 14
const FITTED = { zoom: 1, right: 0, down: 0 }
const MOST_ZOOM = 20
const LEAST_ZOOM_WITH_FAR_SITES = 0.1

function zoomed({ zoom, right, down }, wheel) {
  wheel.preventDefault()
  const factor = Math.min(Math.max(zoom * Math.exp(-wheel.deltaY / 400), LEAST_ZOOM_WITH_FAR_SITES), MOST_ZOOM) / zoom
  const [x, y] = [wheel.offsetX / wheel.target.clientWidth - 0.5, wheel.offsetY / wheel.target.clientHeight - 0.5]
  return { zoom: zoom * factor, right: x + (right - x) * factor, down: y + (down - y) * factor }
}

function panned({ zoom, right, down }, { movementX, movementY, target }) {
  return { zoom, right: right + movementX / target.clientWidth, down: down + movementY / target.clientHeight }
}

const allowed = (camera, day) => (camera.zoom > 1 || day.ground.sites.some((site) => site.far) ? camera : FITTED)
const isOnRoad = (trip, time) => trip.track[0][0] <= time && time < trip.track.at(-1)[0]

class DayMap {
  // The camera magnifies the view that fits, and moves it by a share of the canvas.
  constructor(canvas, day, camera) {
    this.day = day
    this.camera = camera
    this.surface = new Surface(canvas)
    this.crowded = day.sites.length > CROWDED_SITES
    this.radius = this.surface.em * (this.crowded ? 0.2 : 0.45)
    this.fit()
    this.spots = day.sites.map((site) => this.pixel(...site.at))
    this.paths = day.trips.map((trip) => trip.track.map(([, x, y]) => this.pixel(x, y)))
    this.ground = this.surface.layer((pen) => this.paintGround(pen))
  }

  fit() {
    const { width, height, em } = this.surface
    const isFar = (index) => this.day.ground.sites[index].far
    const near = this.day.trips.filter((trip) => !trip.stops.some((stop) => isFar(stop.site)))
    const marks = near.flatMap((trip) => trip.track.map((mark) => mark.slice(1)))
    const points = [...this.day.sites.filter((_, index) => !isFar(index)).map((site) => site.at), ...marks]
    const extreme = (pick) => [0, 1].map((axis) => points.reduce((most, point) => pick(most, point[axis]), 0))
    const [[west, south], [east, north]] = [extreme(Math.min), extreme(Math.max)]
    const across = Math.max(width - 7 * em, 1) / Math.max(east - west, 0.01)
    const { zoom, right, down } = this.camera
    this.scale = zoom * Math.min(across, Math.max(height - 9 * em, 1) / Math.max(north - south, 0.01))
    this.pixel = (x, y) => [
      width * (0.5 + right) + (x - (west + east) / 2) * this.scale,
      height * (0.5 + down) - (y - (south + north) / 2) * this.scale,
    ]
  }

  paintGround(pen) {
    const [{ width, height, em, family }, data] = [this.surface, this.day.ground]
    const ground = new Ground(data, {
      width,
      height,
      em,
      family,
      kmAPixel: 1 / this.scale,
      pixel: (x, y) => this.pixel((x - data.dock[0]) * data.km[0], (y - data.dock[1]) * data.km[1]),
      reach: (site) => (site.kind === "dock" ? 1.1 * em : 1.5 * this.radius),
    })
    ground.paintLand(pen)
    this.day.trips.forEach((trip, index) => this.route(pen, trip, this.paths[index], 0.6, 0.35))
    this.day.sites.forEach((site, index) => site.kind === "dock" || this.site(pen, index))
    ground.paintMargins(pen, data.credits, this.remarks())
    ground.paintFarSites(pen)
    // Apart from the ground, so that no route strikes one through.
    this.names = this.surface.layer((above) => ground.paintSiteNames(above), "transparent")
    ground.paintTownNames(pen)
    this.surface.pen.canvas.ariaDescription = ground.said.join("; ")
  }

  key() {
    return [
      this.day.ground.kind === "schematic" && "Schematic, laid out by travel time",
      this.day.trips.some((trip) => trip.pickup) && "◆ supplier · dashed: pickup",
      this.day.sites.some((site) => site.troubles.length) && "red ring: late, short or stale",
      this.camera.zoom === 1 ? "scroll to zoom" : "double-click to fit",
    ].filter(Boolean)
  }

  remarks() {
    return [this.key().join(" · ")]
  }

  // The middle of a label for something at `x`, moved in from the edge unless that thing is out of view.
  keptInView(x, half) {
    const { width } = this.surface
    return x < 0 || x > width ? x : Math.min(Math.max(x, half), width - half)
  }

  route(pen, trip, path, weight, alpha) {
    const { em } = this.surface
    const width = weight * em * (this.crowded ? 0.11 : 0.22)
    strokeLine(pen, path, trip.colour, width, alpha, trip.pickup ? [0.45 * em, 0.55 * em] : [])
  }

  // Hollow until it is served, and then in its truck's colour.
  site(pen, index, colour) {
    const [[x, y], site, { ink, paper }] = [this.spots[index], this.day.sites[index], this.surface]
    const reach = 1.3 * this.radius
    pen.beginPath()
    if (site.kind === "supplier") {
      for (const [right, down] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) pen.lineTo(x + right * reach, y + down * reach)
      pen.closePath()
    } else pen.arc(x, y, this.radius, 0, 2 * Math.PI)
    Object.assign(pen, { fillStyle: colour ?? paper, strokeStyle: colour ?? ink, globalAlpha: 1 })
    pen.fill()
    Object.assign(pen, { lineWidth: this.crowded ? 1 : 1.5, globalAlpha: colour ? 1 : 0.5 })
    pen.stroke()
    const unvisited = !colour && site.troubles.length && !this.visits(index).length
    if (site.troubles.length && (colour || unvisited)) this.ring(pen, index, 1.7, TROUBLE, 1)
  }

  ring(pen, index, size, colour, alpha) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: this.crowded ? 1 : 2, globalAlpha: alpha })
    pen.beginPath()
    pen.arc(...this.spots[index], size * this.radius, 0, 2 * Math.PI)
    pen.stroke()
  }

  draw(time) {
    const { pen } = this.surface
    const begun = this.day.trips.flatMap((trip, index) =>
      trip.track[0][0] <= time ? [{ trip, ...this.progress(index, time) }] : [],
    )
    const moving = begun.filter(({ trip }) => isOnRoad(trip, time)).map((truck) => this.heldAtEdge(truck))
    this.surface.copy(this.ground)
    for (const { trip, path } of begun) {
      // Hundreds of finished routes would hide those under way, and slow the frames.
      if (isOnRoad(trip, time)) this.route(pen, trip, path, 1, 1)
      else if (!this.crowded) this.route(pen, trip, path, 1, trip.pickup ? 0.25 : 0.55)
    }
    this.surface.copy(this.names)
    const glow = (this.day.end - this.day.start) / 40
    for (const { trip } of begun) {
      for (const stop of trip.stops.filter((stop) => stop.start <= time)) {
        const age = (time - stop.start) / glow
        this.site(pen, stop.site, trip.colour)
        if (age < 1) this.ring(pen, stop.site, 1 + 3 * age, trip.colour, 1 - age)
      }
    }
    this.dock(pen)
    for (const truck of moving) this.truck(pen, truck)
    if (moving.length <= MOST_TRUCKS_NAMED) this.nameTrucks(pen, moving)
  }

  // A truck on its way to a far supplier stays in sight, beside that supplier's tag.
  heldAtEdge(truck) {
    if (this.camera.zoom !== 1 || !truck.trip.pickup) return truck
    const [dock, here, { width, height, em }] = [this.pixel(0, 0), truck.path.at(-1), this.surface]
    const shares = [width, height].map((room, axis) => {
      const held = Math.min(Math.max(here[axis], 2.6 * em), room - 2.6 * em)
      return held === here[axis] ? 1 : (held - dock[axis]) / (here[axis] - dock[axis])
    })
    return { ...truck, path: [here.map((end, axis) => dock[axis] + Math.min(...shares) * (end - dock[axis]))] }
  }

  // The path driven by `time`, and the way that the truck faces.
  progress(index, time) {
    const [{ track }, path] = [this.day.trips[index], this.paths[index]]
    const next = track.findIndex(([reached]) => reached > time)
    if (next < 0) return { path }
    const share = (time - track[next - 1][0]) / (track[next][0] - track[next - 1][0])
    const here = path[next].map((goal, axis) => path[next - 1][axis] + share * (goal - path[next - 1][axis]))
    let moved = next
    while (moved > 1 && String(path[moved]) === String(path[moved - 1])) moved -= 1
    const heading = Math.atan2(path[moved][1] - path[moved - 1][1], path[moved][0] - path[moved - 1][0])
    return { path: [...path.slice(0, next), here], heading }
  }

  dock(pen) {
    const [[x, y], { em, ink, paper }] = [this.pixel(0, 0), this.surface]
    fillBox(pen, [x - em, y - em, 2 * em, 2 * em], em, ink)
    const roof = [[-0.5, 0.45], [-0.5, -0.2], [0, -0.55], [0.5, -0.2], [0.5, 0.45]]
    for (const line of [roof, [[-0.2, 0.1], [0.2, 0.1]], [[-0.2, 0.4], [0.2, 0.4]]]) {
      strokeLine(pen, line.map(([right, down]) => [x + right * em, y + down * em]), paper, 0.14 * em)
    }
  }

  truck(pen, { trip, path, heading }) {
    const [[x, y], { em, ink, paper }] = [path.at(-1), this.surface]
    const size = em * (this.crowded ? 0.55 : 1)
    pen.save()
    pen.translate(x, y)
    pen.rotate(heading)
    pen.scale(size, size)
    fillBox(pen, [-1.1, -0.58, 2.2, 1.16], 0.3, paper)
    fillBox(pen, [-0.98, -0.46, 1.32, 0.92], 0.14, trip.colour)
    fillBox(pen, [0.43, -0.4, 0.56, 0.8], [0.08, 0.28, 0.28, 0.08], ink)
    pen.restore()
  }

  // A name fades as it nears another truck, so that none is covered and none flickers.
  nameTrucks(pen, moving) {
    const { em, ink, paper } = this.surface
    pen.font = this.surface.font(0.82, 600)
    const spots = moving.map(({ path }) => path.at(-1))
    moving.forEach(({ trip }, index) => {
      const name = shortened(pen, trip.name, 11 * em)
      const half = pen.measureText(name).width / 2 + 0.4 * em
      const [x, y] = [this.keptInView(spots[index][0], half), spots[index][1] - 1.7 * em]
      const clearance = ([otherX, otherY], other) => {
        if (other === index) return 1
        const [across, up] = [Math.abs(otherX - x), otherY - y]
        const fromTruck = Math.max(across - half - 0.6 * em, Math.abs(up) - em)
        const fromName = other < index ? Math.max(across - 2 * half, Math.abs(up - 1.7 * em) - 1.2 * em) : em
        return Math.min(fromTruck, fromName) / (0.4 * em)
      }
      const alpha = Math.max(0, Math.min(1, ...spots.map(clearance)))
      fillBox(pen, [x - half, y - 0.6 * em, 2 * half, 1.2 * em], 0.6 * em, ink, 0.88 * alpha)
      write(pen, name, x, y, paper, "center", alpha)
    })
  }

  visits(index) {
    return this.day.trips.flatMap((trip) =>
      trip.stops.filter((stop) => stop.site === index).map((stop) => `${clock(stop.start)} ${trip.name}`),
    )
  }

  // The index of the site under a pixel, or -1.
  siteAt(x, y) {
    const apart = this.spots.map(([spotX, spotY]) => Math.hypot(x - spotX, y - spotY))
    const least = Math.min(...apart)
    return least > this.surface.em ? -1 : apart.indexOf(least)
  }

  describe(x, y) {
    const index = this.siteAt(x, y)
    const site = this.day.sites[index]
    return site ? [site.name, ...this.visits(index), ...site.troubles].join("\n") : ""
  }
}
