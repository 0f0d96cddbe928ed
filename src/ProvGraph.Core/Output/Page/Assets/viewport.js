// Pan and zoom.

const MARGIN = 24, DRAG_THRESHOLD = 4;

class Viewport {
  x = MARGIN;
  y = MARGIN;
  scale = 1;

  constructor(view, canvas) {
    Object.assign(this, { view, canvas });
    view.addEventListener("wheel", event => this.onWheel(event), { passive: false });
    view.addEventListener("pointerdown", event => this.drag = { x: event.clientX, y: event.clientY, hasMoved: false });
    view.addEventListener("pointermove", event => this.onMove(event));
    this.pan(0, 0);
  }

  onWheel(event) {
    event.preventDefault();
    const box = this.view.getBoundingClientRect();
    if (event.ctrlKey || event.metaKey) this.zoom(Math.exp(-event.deltaY / 300), event.clientX - box.left, event.clientY - box.top);
    else this.pan(-event.deltaX, -event.deltaY);
  }

  onMove(event) {
    if (!this.drag || event.buttons === 0) return;
    const dx = event.clientX - this.drag.x, dy = event.clientY - this.drag.y;
    if (!this.drag.hasMoved && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
    // With the pointer captured, the click that ends a drag does not reach a card.
    this.view.setPointerCapture(event.pointerId);
    this.drag = { x: event.clientX, y: event.clientY, hasMoved: true };
    this.pan(dx, dy);
  }

  pan(dx, dy) {
    this.x += dx;
    this.y += dy;
    this.canvas.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }

  // The point (x, y) of the view stays where it is.
  zoom(factor, x = this.view.clientWidth / 2, y = this.view.clientHeight / 2) {
    const change = Math.min(3, Math.max(0.1, this.scale * factor)) / this.scale;
    this.scale *= change;
    this.pan((this.x - x) * (change - 1), (this.y - y) * (change - 1));
  }

  fit({ width, height }, smallest = 0.1) {
    const room = Math.min((this.view.clientWidth - 2 * MARGIN) / width, (this.view.clientHeight - 2 * MARGIN) / height);
    this.scale = Math.min(1, Math.max(smallest, room));
    this.pan(MARGIN - this.x, MARGIN - this.y);
  }

  // Pans just far enough for the box to be in sight.
  show({ x, y, width, height }) {
    const shift = (start, length, room) => Math.max(MARGIN - start, Math.min(0, room - MARGIN - start - length));
    this.pan(
      shift(this.x + x * this.scale, width * this.scale, this.view.clientWidth),
      shift(this.y + y * this.scale, height * this.scale, this.view.clientHeight));
  }
}
