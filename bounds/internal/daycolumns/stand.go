package daycolumns

// stand is the stage that last raised the bound. A later run begins with it, and proves it again.
type stand struct {
	Pieces bool    `json:"pieces"`
	Share  float64 `json:"share"`
	Prices prices  `json:"prices"` // the generator's
}

// fitted returns the stand's prices in the shape of a week's, and far from overflow, whatever they were.
func (s *stand) fitted(w *week) prices {
	return w.pricesOf(func(d, c, k int) cost {
		if d >= len(s.Prices) || c >= len(s.Prices[d]) {
			return 0
		}
		return min(max(s.Prices[d][c][k], -widestBox), widestBox)
	})
}
