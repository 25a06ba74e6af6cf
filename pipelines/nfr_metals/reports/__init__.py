"""What is handed in: Annex I, Annex VI and the chapter. Nothing confidential may reach them."""
