# The market and the call that several experiments include.

model "black_scholes" {
  spot       = 100
  rate       = 0.05
  volatility = 0.2
}

payoff "european" {
  strike   = 100
  maturity = 1
}
