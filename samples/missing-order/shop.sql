CREATE TABLE customers (id integer PRIMARY KEY, name text NOT NULL, country text);
CREATE TABLE regions (country text PRIMARY KEY, region text NOT NULL);
CREATE TABLE orders (id integer PRIMARY KEY, customer_id integer REFERENCES customers, status text NOT NULL, total numeric(9, 2), note text);
CREATE TABLE refunds (order_id integer REFERENCES orders, amount numeric(9, 2));

INSERT INTO customers VALUES (1, 'Atelier Nord', 'FR'), (2, 'Blue Kettle', 'US'), (3, 'Corvid Books', 'UK');
INSERT INTO regions VALUES ('FR', 'europe'), ('GB', 'europe'), ('US', 'americas');
INSERT INTO orders VALUES
  (1001, 1, 'shipped', 120.00, NULL), (1002, 2, 'shipped', 35.50, 'gift'), (1003, 3, 'shipped', 980.00, NULL), (1004, 1, 'open', 15.00, NULL);
INSERT INTO refunds VALUES (1002, 35.50);
