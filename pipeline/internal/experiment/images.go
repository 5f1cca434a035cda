package experiment

import (
	"cmp"
	"context"
	"fmt"

	"mcexp/reports/figure"
	"mcexp/results"
	"mcexp/stages/stage"
)

var imageKind = &stage.Kind{Name: "figure", Version: figure.Version}

// imageSpec is what an image's key hashes.
type imageSpec struct {
	Figure figure.Figure
	Format figure.Format
}

// imageKey hashes what is drawn, so a figure's name and caption are not in it.
func imageKey(f figure.Figure, format figure.Format) (results.Digest, error) {
	return Codec().Of(imageKind, imageSpec{f, format})
}

// draw gives each drawing its images, from the cache if it can.
func (s *Session) draw(ctx context.Context, drawings []*drawing) error {
	done := make(chan error, len(drawings))
	for _, d := range drawings {
		go func() {
			done <- s.inSlot(func() error {
				d.images = map[figure.Format][]byte{}
				for _, format := range figure.Formats {
					image, err := s.image(ctx, d.Figure, format)
					if err != nil {
						return fmt.Errorf("figure.%s: %w", d.Name, err)
					}
					d.images[format] = image
				}
				return nil
			})
		}()
	}
	var first error
	for range drawings {
		first = cmp.Or(first, <-done)
	}
	return first
}

func (s *Session) image(ctx context.Context, f figure.Figure, format figure.Format) ([]byte, error) {
	k, err := imageKey(f, format)
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return nil, err
	}
	if image, ok := s.store.Get(k); ok {
		return image.Data, nil
	}
	image, err := figure.Render(f, format)
	if err != nil {
		return nil, err
	}
	s.drawn.Add(1)
	return image, withAdvice(s.store.Put(k, results.NewContent(image)), "--cache")
}
