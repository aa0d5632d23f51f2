// What the map, the Gantt and the planning board share.

const TROUBLE = "#D7263D"

function clock(minutes) {
  const whole = Math.round(minutes)
  const day = Math.floor(whole / 1440)
  const two = (number) => String(Math.floor(number)).padStart(2, "0")
  return `${two((whole % 1440) / 60)}:${two(whole % 60)}${day ? `+${day}` : ""}`
}

// A canvas, sharp on any screen, with the page's colours and text size.
class Surface {
  constructor(canvas) {
    const style = getComputedStyle(canvas)
    const colour = (name) => style.getPropertyValue(`--st-${name}-color`)
    this.width = canvas.clientWidth
    this.height = canvas.clientHeight
    this.em = parseFloat(style.fontSize)
    this.family = style.fontFamily
    this.ink = colour("text")
    this.paper = colour("secondary-background")
    this.accent = colour("primary")
    this.pen = this.sized(canvas)
  }

  sized(canvas) {
    canvas.width = Math.max(1, this.width * devicePixelRatio)
    canvas.height = Math.max(1, this.height * devicePixelRatio)
    const pen = canvas.getContext("2d")
    pen.scale(devicePixelRatio, devicePixelRatio)
    Object.assign(pen, { lineCap: "round", lineJoin: "round", textBaseline: "middle" })
    return pen
  }

  // What does not move is painted once, and copied in each frame.
  layer(paint, paper = this.paper) {
    const canvas = document.createElement("canvas")
    const pen = this.sized(canvas)
    pen.fillStyle = paper
    pen.fillRect(0, 0, this.width, this.height)
    paint(pen)
    return canvas
  }

  copy(layer) {
    this.pen.globalAlpha = 1
    this.pen.drawImage(layer, 0, 0, this.width, this.height)
  }

  font(size, weight = 400) {
    return `${weight} ${size * this.em}px ${this.family}`
  }
}

function strokeLine(pen, points, colour, width, alpha = 1, dash = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha })
  pen.setLineDash(dash)
  pen.beginPath()
  for (const [x, y] of points) pen.lineTo(x, y)
  pen.stroke()
  pen.setLineDash([])
}

function fillBox(pen, box, radius, colour, alpha = 1) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: alpha })
  pen.beginPath()
  pen.roundRect(...box, radius)
  pen.fill()
}

function write(pen, text, x, y, colour, align = "left", alpha = 1) {
  Object.assign(pen, { fillStyle: colour, textAlign: align, globalAlpha: alpha })
  pen.fillText(text, x, y)
}

function shortened(pen, text, room) {
  let letters = text.length
  // The end stays: that is where the names of trucks and doors differ.
  const end = () => Math.ceil(letters / 2)
  const cut = () => (letters < text.length ? `${text.slice(0, letters - end())}…${text.slice(-end())}` : text)
  while (letters > 1 && pen.measureText(cut()).width > room) letters -= 1
  return cut()
}

// Beside the pointer, and within the tip's parent.
function placeTip(tip, text, event) {
  Object.assign(tip, { textContent: text, hidden: !text })
  if (!text) return
  const box = tip.parentElement.getBoundingClientRect()
  tip.style.left = "0"
  tip.style.left = `${Math.min(event.clientX - box.left + 14, box.width - tip.offsetWidth - 1)}px`
  tip.style.top = `${Math.max(0, Math.min(event.clientY - box.top + 14, box.height - tip.offsetHeight - 1))}px`
}
