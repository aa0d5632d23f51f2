// The Gantt: doors above trucks. What is still to come is pale, and the cursor brings it to colour.

const TICK_MINUTES = [5, 10, 15, 30, 60, 120, 180, 360, 720, 1440]
// By kind of bar: its share of the row's height, and how solid it is.
const LOOKS = {
  unloading: [0.8, 0.6],
  loading: [0.8, 1],
  stop: [0.5, 1],
  waiting: [0.5, 0.25],
  break: [0.8, 0.3],
  driving: [0.12, 0.8],
}
const TO_COME = 0.25
const RUSH = "#E69F00"

class DayGantt {
  constructor(canvas, day) {
    this.day = day
    this.surface = new Surface(canvas)
    const { pen, width, height, em } = this.surface
    const groups = [...new Set(day.rows.map((row) => row.group))]
    const [top, heading] = [1.9 * em, 1.6 * em]
    this.step = Math.min(3 * em, Math.max(height - top - 2 * em - groups.length * heading, 1) / day.rows.length)
    this.middles = day.rows.map((row, index) => top + (groups.indexOf(row.group) + 1) * heading + (index + 0.5) * this.step)
    this.textSize = Math.min(0.88, Math.max(0.68, (0.8 * this.step) / em))
    pen.font = this.surface.font(this.textSize)
    const widest = Math.max(3 * em, ...day.rows.map((row) => pen.measureText(row.name).width))
    this.left = Math.min(widest, 0.25 * width) + 1.6 * em
    this.scale = (width - this.left - 2 * em) / (day.end - day.start)
    this.toCome = this.surface.layer((layer) => this.paint(layer, TO_COME))
    this.done = this.surface.layer((layer) => this.paint(layer, 1))
  }

  x(time) {
    return this.left + (time - this.day.start) * this.scale
  }

  timeAt(x) {
    return this.day.start + (x - this.left) / this.scale
  }

  paint(pen, strength) {
    const { em, ink } = this.surface
    this.paintAxis(pen)
    // Where rows are thinner than their names, only every so many is named.
    const every = Math.ceil((1.05 * this.textSize * em) / this.step)
    this.day.rows.forEach((row, index) => {
      const y = this.middles[index]
      if (row.group !== this.day.rows[index - 1]?.group) {
        pen.font = this.surface.font(0.9, 700)
        write(pen, row.group, 0.8 * em, y - this.step / 2 - 0.7 * em, ink)
      }
      pen.font = this.surface.font(this.textSize)
      if (index % every === 0) write(pen, shortened(pen, row.name, this.left - 1.5 * em), 0.8 * em, y, ink, "left", 0.8)
      for (const bar of row.bars) this.paintBar(pen, bar, y, strength)
    })
  }

  paintAxis(pen) {
    const [{ height, em, ink }, { start, end }] = [this.surface, this.day]
    const least = (4.6 * em) / this.scale
    const tick = TICK_MINUTES.find((minutes) => minutes >= least) ?? 1440 * Math.ceil(least / 1440)
    pen.font = this.surface.font(0.68)
    for (const [since, until, factor] of this.day.rush) {
      const wide = (until - since) * this.scale
      fillBox(pen, [this.x(since), 2 * em, wide, height - 2.5 * em], 0, RUSH, 0.12)
      const name = `Rush hour ×${factor}`
      if (pen.measureText(name).width < wide) write(pen, name, this.x(since) + wide / 2, 2.6 * em, ink, "center", 0.7)
    }
    pen.font = this.surface.font(0.85)
    for (let time = Math.ceil(start / tick) * tick; time <= end; time += tick) {
      strokeLine(pen, [[this.x(time), 2 * em], [this.x(time), height - 0.5 * em]], ink, 1, 0.1)
      write(pen, clock(time), this.x(time), 1.1 * em, ink, "center", 0.7)
    }
  }

  paintBar(pen, bar, y, strength) {
    const [thickness, solid] = LOOKS[bar.kind]
    const tall = Math.max(thickness * this.step, 1)
    const wide = Math.max((bar.end - bar.start) * this.scale - 1, bar.kind === "driving" ? 0 : 2)
    fillBox(pen, [this.x(bar.start), y - tall / 2, wide, tall], 3, bar.colour, solid * strength)
    if (!bar.text) return
    const { em, ink } = this.surface
    pen.font = this.surface.font(0.68, 600)
    const fits = (line) => pen.measureText(line.trim()).width + 2 < wide
    const lines = []
    for (const word of bar.text.split(/(?<=[ -])/)) {
      lines.push(lines.length && fits(lines.at(-1) + word) ? lines.pop() + word : word)
    }
    if (lines.length * 0.7 * em > tall || !lines.every(fits)) return
    lines.forEach((line, index) => {
      const level = y + (index - (lines.length - 1) / 2) * 0.7 * em
      const colour = solid * strength === 1 ? "white" : ink
      write(pen, line.trim(), this.x(bar.start) + wide / 2, level, colour, "center", Math.max(strength, 0.6))
    })
  }

  draw(time) {
    const [{ pen, height, em, accent }, x] = [this.surface, this.x(time)]
    this.surface.copy(this.toCome)
    pen.save()
    pen.beginPath()
    pen.rect(0, 0, x, height)
    pen.clip()
    this.surface.copy(this.done)
    pen.restore()
    strokeLine(pen, [[x, 2 * em], [x, height - em]], accent, 2)
    pen.font = this.surface.font(0.85, 700)
    const half = pen.measureText(clock(time)).width / 2 + 0.5 * em
    fillBox(pen, [x - half, height - 1.8 * em, 2 * half, 1.4 * em], 0.7 * em, accent)
    write(pen, clock(time), x, height - 1.1 * em, "white", "center")
  }

  describe(x, y) {
    const row = this.day.rows[this.middles.findIndex((middle) => Math.abs(y - middle) <= this.step / 2)]
    const bar = row?.bars.findLast((bar) => this.x(bar.start) - 1 <= x && x <= this.x(bar.end) + 2)
    return bar ? `${bar.says}\n${clock(bar.start)} to ${clock(bar.end)}` : ""
  }
}
