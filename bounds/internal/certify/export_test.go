package certify

import (
	"context"
	"io"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/host"
)

// WriteOutlined is [Write] with no search beyond the outline. It may be made to count its first core twice.
func WriteOutlined(ctx context.Context, result *host.Result, out io.Writer, twice bool) (*host.Certificate, error) {
	c, err := newCertifier(result, out)
	if err != nil {
		return nil, err
	}
	defer c.objective.Close()
	c.addPeriods(ctx)
	if err := c.follow(ctx, ctx); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(c.books, func(book cores.Book) bool { return book.Floor > 0 }); twice {
		c.books, c.bound = append(c.books, c.books[i]), c.bound+c.books[i].Weight
	}
	return c.write(ctx)
}
