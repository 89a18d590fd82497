"""Mails, whose text and attachments may each hold reports."""
