// The player's map, standing still: every route, with the selected trip and stop picked out.

class BoardMap extends DayMap {
  // This map is too narrow for the key in one line.
  remarks() {
    return this.key().filter((line) => !line.includes("zoom"))
  }

  show(item) {
    const [{ pen, ink }, { trips, tray }] = [this.surface, this.day]
    const chosen = trips.findIndex((trip) => trip.id === item?.trip)
    this.surface.copy(this.ground)
    if (chosen < 0 && !this.crowded) {
      trips.forEach((trip, index) => trip.pickup || this.route(pen, trip, this.paths[index], 0.7, 0.8))
    }
    this.surface.copy(this.names)
    for (const trip of trips) for (const stop of trip.stops) this.site(pen, stop.site, trip.colour)
    for (const order of tray) this.ring(pen, order.site, 1.7, TROUBLE, 1)
    if (chosen >= 0) this.pickOut(trips[chosen], this.paths[chosen])
    this.dock(pen)
    if (item?.site === undefined) return
    Object.assign(pen, { strokeStyle: ink, lineWidth: 2.5, globalAlpha: 1 })
    pen.beginPath()
    pen.arc(...this.spots[item.site], 0.95 * this.surface.em, 0, 2 * Math.PI)
    pen.stroke()
  }

  pickOut(trip, path) {
    const { pen, em, paper, width, height } = this.surface
    fillBox(pen, [0, 0, width, height], 0, paper, this.crowded ? 0.55 : 0.25)
    strokeLine(pen, path, paper, 0.45 * em)
    this.route(pen, trip, path, this.crowded ? 2.2 : 1.1, 1)
    pen.font = this.surface.font(0.75, 700)
    trip.stops.forEach((stop, index) => {
      const [[x, y], radius] = [this.spots[stop.site], 0.62 * em]
      fillBox(pen, [x - radius, y - radius, 2 * radius, 2 * radius], radius, trip.colour)
      write(pen, index + 1, x, y + 0.5, "white", "center")
    })
  }

  // The camera that brings a site into view, or null if it is in view.
  cameraFor(site) {
    const [[x, y], { width, height }, { zoom, right, down }] = [this.spots[site], this.surface, this.camera]
    if (x > 0 && x < width && y > 0 && y < height) return null
    return { zoom, right: right + 0.5 - x / width, down: down + 0.5 - y / height }
  }
}
