// Paints what solver/figures/ground.py describes: the backdrop, names, far suppliers, the scale and credits.

const MOST_SITES_NAMED = 150
const PIXELS_A_TOWN = 13000
const EARTH_KM = 6371
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.8, 0.8], [-0.8, 0.8], [0.8, -0.8], [-0.8, -0.8]]

const radians = (degrees) => (degrees * Math.PI) / 180

class Ground {
  // The view has a width, a height, an em, a font family, `kmAPixel`, and `pixel(x, y)` for a position.
  // Boxes are a middle and half a width and height. `view.taken` holds those that names must keep off.
  constructor(data, view) {
    Object.assign(this, view, { data })
    this.taken = [...(view.taken ?? [])]
    this.said = []
    this.sites = data.sites.map((site) => {
      const [[x, y], [right, down]] = [this.pixel(...site.at), site.nudge ?? [0, 0]]
      return { ...site, x: x + right, y: y + down, reach: view.reach(site) }
    })
    this.shown = this.sites.filter(({ x, y }) => this.holds([x, y, 0, 0]))
    this.middleY = this.shown.reduce((sum, { y }) => sum + y / this.shown.length, 0)
    this.taken.push(...this.shown.map(({ x, y, reach }) => [x, y, 0.9 * reach, 0.9 * reach]))
  }

  holds([x, y, across, up]) {
    return x >= across && x <= this.width - across && y >= up && y <= this.height - up
  }

  isFree(box, taken = this.taken) {
    const clears = (other) => Math.abs(box[0] - other[0]) >= box[2] + other[2] || Math.abs(box[1] - other[1]) >= box[3] + other[3]
    return this.holds(box) && taken.every(clears)
  }

  setFont(pen, size, weight = 400, slant = "") {
    Object.assign(pen, { font: `${slant} ${weight} ${size * this.em}px ${this.family}`, textBaseline: "middle", textAlign: "center" })
  }

  write(pen, text, x, y, colour, halo) {
    Object.assign(pen, { fillStyle: colour, strokeStyle: halo, lineWidth: 3, lineJoin: "round", globalAlpha: 0.85 })
    if (halo) pen.strokeText(text, x, y)
    pen.globalAlpha = 1
    pen.fillText(text, x, y)
    this.said.push(text)
  }

  plate(pen, [x, y, across, up], colour, alpha, radius = up) {
    Object.assign(pen, { fillStyle: colour, globalAlpha: alpha })
    pen.beginPath()
    pen.roundRect(x - across, y - up, 2 * across, 2 * up, radius)
    pen.fill()
    this.taken.push([x, y, across + 2, up + 2])
  }

  paintLand(pen) {
    const { looks, features } = this.data
    Object.assign(pen, { fillStyle: looks.land.colour, globalAlpha: 1, lineJoin: "round", lineCap: "round" })
    pen.fillRect(0, 0, this.width, this.height)
    if (this.data.kind === "plane") this.paintGrid(pen)
    const land = features.findLastIndex(({ kind }) => kind === "land") + 1
    features.slice(0, land).forEach((feature) => this.paintFeature(pen, feature))
    this.paintBuiltUp(pen)
    features.slice(land).forEach((feature) => this.paintFeature(pen, feature))
  }

  paintFeature(pen, { kind, lines }) {
    const { colour, width, dashed } = this.data.looks[kind]
    // An area is outlined too, which hides the seams where two meet.
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: width || (kind === "sea" ? 0.01 : 1) })
    pen.setLineDash(dashed ? [4, 4] : [])
    pen.beginPath()
    for (const line of lines) {
      pen.moveTo(...this.pixel(line[0], line[1]))
      for (let index = 2; index < line.length; index += 2) pen.lineTo(...this.pixel(line[index], line[index + 1]))
    }
    if (!width) pen.fill()
    pen.stroke()
    pen.setLineDash([])
  }

  paintBuiltUp(pen) {
    const { colour } = this.data.looks.built_up
    for (const town of this.data.towns) {
      const [[x, y], radius] = [this.pixel(...town.at), town.km / this.kmAPixel]
      if (radius < 5 || radius > 2 * this.width || !this.holds([x, y, -radius, -radius])) continue
      pen.fillStyle = pen.createRadialGradient(x, y, 0, x, y, radius)
      for (const [share, alpha] of [[0, "58"], [0.65, "40"], [1, "00"]]) pen.fillStyle.addColorStop(share, colour + alpha)
      pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius)
    }
  }

  // An x/y case has no land. Its squares are as wide as the scale bar.
  paintGrid(pen) {
    const [step, [x, y]] = [this.scaleKm() / this.kmAPixel, this.pixel(0, 0)]
    Object.assign(pen, { strokeStyle: this.data.looks.street.colour, lineWidth: 1 })
    pen.beginPath()
    for (let left = x % step; left < this.width; left += step) pen.rect(left, -1, 0, this.height + 2)
    for (let top = y % step; top < this.height; top += step) pen.rect(-1, top, this.width + 2, 0)
    pen.stroke()
  }

  scaleKm() {
    const longest = 8 * this.em * this.kmAPixel
    const decade = 10 ** Math.floor(Math.log10(longest))
    return Number((decade * ([5, 2].find((step) => step * decade <= longest) ?? 1)).toPrecision(1))
  }

  // The scale bar and the credits along the foot, and remarks above the scale.
  paintMargins(pen, credits, remarks) {
    const { em, width, height, data } = this
    let y = height - 1.1 * em
    if (credits.length) {
      this.setFont(pen, 0.7)
      const text = credits.join(" · ")
      const across = pen.measureText(text).width / 2 + 0.5 * em
      const foot = height - 0.55 * em - (this.creditsRise ?? 0)
      this.plate(pen, [width - across, foot, across, 0.55 * em], data.paper, 0.7, [4, 0, 0, 0])
      this.write(pen, text, width - across, foot, data.looks.town.colour)
    }
    this.setFont(pen, 0.78, 600)
    if (data.kind !== "schematic") {
      const km = this.scaleKm()
      const [left, length] = [0.8 * em, km / this.kmAPixel]
      this.taken.push([left + length / 2, y, length / 2 + 4, 0.8 * em])
      Object.assign(pen, { strokeStyle: data.ink, lineWidth: 1.3, globalAlpha: 0.75 })
      pen.beginPath()
      for (const [along, down] of [[0, 0.1], [0, 0.5], [1, 0.5], [1, 0.1]]) pen.lineTo(left + along * length, y + down * em)
      pen.stroke()
      const text = km < 1 ? `${Math.round(1000 * km)} m` : `${km.toLocaleString("en")} km`
      this.write(pen, text, left + length / 2, y - 0.1 * em, data.ink, data.looks.land.colour)
      y -= 1.7 * em
    }
    for (const text of [data.note, ...remarks].filter(Boolean)) {
      const isNote = text === data.note
      this.setFont(pen, 0.78, isNote ? 600 : 400)
      const across = pen.measureText(text).width / 2 + 0.6 * em
      this.plate(pen, [0.6 * em + across, y, across, 0.7 * em], isNote ? "#FBE3A6" : data.paper, isNote ? 1 : 0.8)
      this.write(pen, text, 0.6 * em + across, y, isNote ? "#5A3E00" : data.looks.town.colour)
      y -= 1.6 * em
    }
  }

  // Each far supplier that is out of view is a tag at the edge, where the line from the dock leaves.
  paintFarSites(pen) {
    const { em, width, height, data } = this
    const dock = this.sites.find((site) => site.kind === "dock")
    const from = this.shown.includes(dock) ? dock : { x: width / 2, y: height / 2 }
    const within = (value, half, room) => Math.min(Math.max(value, half + 4), room - half - 4)
    this.setFont(pen, 0.8, 600)
    const far = this.sites.filter((site) => site.far)
    const firstWord = (site) => site.name.split(/[ ,]/)[0]
    for (const site of far.filter((site) => !this.shown.includes(site))) {
      const [right, down] = [site.x - from.x, site.y - from.y]
      const shares = [Math.abs((right > 0 ? width - from.x : from.x) / right), Math.abs((down > 0 ? height - from.y : from.y) / down)]
      const [x, y] = [from.x + right * Math.min(...shares), from.y + down * Math.min(...shares)]
      const km = dock && data.kind !== "schematic" ? `${Math.round(this.kmBetween(dock.at, site.at)).toLocaleString("en")} km` : ""
      const isDistinct = far.filter((other) => firstWord(other) === firstWord(site)).length === 1
      const isLong = pen.measureText(site.name).width > width / 5
      const tags = [isLong && isDistinct ? firstWord(site) : site.name, firstWord(site)].flatMap((name) => {
        const text = [name, km].filter(Boolean).join(" · ")
        const [across, up] = [pen.measureText(text).width / 2 + 1.2 * em, 0.75 * em]
        return [0, -1, 1, -2, 2, -3, 3].map((slide) => {
          const [aside, below] = shares[0] < shares[1] ? [0, 1.7 * em * slide] : [0.6 * across * slide, 0]
          return { text, box: [within(x + aside, across, width), within(y + below, up, height), across, up] }
        })
      })
      const tag = tags.find(({ box }) => this.isFree(box))
      if (!tag) continue
      const [middle, level, across] = tag.box
      this.plate(pen, tag.box, data.ink, 0.88)
      this.write(pen, tag.text, middle + 0.5 * em, level, data.paper)
      pen.save()
      pen.translate(middle - across + 0.9 * em, level)
      pen.rotate(Math.atan2(down, right))
      pen.beginPath()
      for (const [ahead, aside] of [[0.45, 0], [-0.35, 0.32], [-0.15, 0], [-0.35, -0.32]]) pen.lineTo(ahead * em, aside * em)
      pen.fill()
      pen.restore()
    }
  }

  kmBetween([x, y], [otherX, otherY]) {
    if (this.data.kind !== "earth") return Math.hypot(x - otherX, y - otherY)
    const half = (degrees) => Math.sin(radians(degrees) / 2) ** 2
    return 2 * EARTH_KM * Math.asin(Math.sqrt(half(y - otherY) + Math.cos(radians(y)) * Math.cos(radians(otherY)) * half(x - otherX)))
  }

  // The first side of a spot on which the text covers nothing. Routes run inwards, so outwards is tried first.
  roomBeside(pen, text, x, y, reach, taken, margin = 0) {
    const [across, up] = [pen.measureText(text).width / 2 + 1, 0.42 * this.em]
    const inView = Math.min(Math.max(x, across + margin + 2), this.width - across - margin - 2)
    const outwards = y < this.middleY ? -1 : 1
    return SIDES.map(([right, down]) => [right, outwards * down]).map(([right, down]) => [
      right ? x + right * reach + Math.sign(right) * (across + 2) : inView,
      y + down * reach + Math.sign(down) * up,
      across + margin,
      up + margin,
    ]).find((box) => this.isFree(box, taken))
  }

  // As many as there is room for. Names are cut at their first comma if that lets more be shown.
  paintSiteNames(pen) {
    const crowded = this.shown.length > MOST_SITES_NAMED
    const order = ["dock", "supplier", "customer"]
    const sites = order.flatMap((kind) => (crowded && kind === "customer" ? [] : this.shown.filter((site) => site.kind === kind)))
    this.setFont(pen, 0.8, 600)
    const [whole, brief] = [(name) => name, (name) => name.split(", ")[0]].map((cut) => {
      const taken = [...this.taken]
      const isUnique = (name) => sites.filter((site) => cut(site.name) === name).length === 1
      return sites.slice(0, MOST_SITES_NAMED).flatMap(({ name, x, y, reach }) => {
        const text = isUnique(cut(name)) ? cut(name) : name
        const box = this.roomBeside(pen, text, x, y, reach + 1, taken)
        return box && taken.push(box) ? [{ text, box }] : []
      })
    })
    for (const { text, box } of brief.length > whole.length ? brief : whole) {
      this.taken.push(box)
      this.write(pen, text, box[0], box[1], this.data.ink, this.data.looks.land.colour)
    }
  }

  paintTownNames(pen) {
    const { em, data } = this
    let room = (this.width * this.height * (14 / em) ** 2) / PIXELS_A_TOWN
    const named = new Set(this.shown.map((site) => site.name))
    const towns = data.towns.filter((town) => !named.has(town.name) && this.holds([...this.pixel(...town.at), 0, 0]))
    for (const town of towns) {
      const [[x, y], radius] = [this.pixel(...town.at), town.km / this.kmAPixel]
      // A city that spreads over the map is named anywhere near its middle, and needs no dot.
      const isWide = radius > 6 * em && town.people > 5e5
      const text = isWide ? town.name.toUpperCase() : town.name
      this.setFont(pen, isWide ? 1.1 : 0.78, isWide ? 600 : 400, isWide ? "" : "italic")
      if (!isWide && !this.isFree([x, y, 3, 3])) continue
      const reaches = isWide ? [0, 1, 2, 3, 4, 5, 6].map((step) => step * em) : [0.6 * em]
      const box = reaches.reduce((found, reach) => found ?? this.roomBeside(pen, text, x, y, reach, this.taken, 3), undefined)
      if (!box) continue
      if (!isWide) this.plate(pen, [x, y, 1.8, 1.8], data.looks.town.colour, 0.8)
      this.taken.push([box[0], box[1], box[2] + 0.6 * em, box[3] + 0.5 * em])
      this.write(pen, text, box[0], box[1], data.looks.town.colour, data.looks.land.colour)
      if ((room -= 1) <= 0) break
    }
  }
}
